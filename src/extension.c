/* Starting the core.  */

#include "extension.h"

#include "dispatch/choose.h"
#include "dispatch/early.h"
#include "dispatch/plan.h"
#include "dispatch/probe.h"
#include "dispatch/problems.h"
#include "dispatch/resolve.h"
#include "host/c-function.h"
#include "host/function-pointer.h"
#include "host/host.h"
#include "host/interface.h"
#include "tables/declare.h"
#include "tables/definition.h"
#include "tables/demand.h"
#include "tables/doubles.h"
#include "tables/instantiate.h"
#include "tables/member.h"
#include "tables/promote.h"
#include "tables/publish.h"
#include "tables/scope.h"
#include "tables/value.h"
#include "types/declared.h"
#include "types/formers.h"
#include "types/goops.h"
#include "types/known.h"
#include "types/record.h"
#include "types/value-type.h"

static void
init_types (void)
{
  init_record ();
  init_type ();
  init_declared ();
  init_goops ();
  init_known ();
  init_instance ();
  init_table ();
  init_class ();
  init_scope ();
  init_publish ();
  init_outcome ();
  init_plan ();
  init_early ();
  init_c_function ();
  init_function_pointer ();
}

void
gpc_init_extension (void)
{
  /* The module keeps the core that it has, which may be another copy's.  */
  if (interface_in_module (scm_current_module ()))
    return;

  /* Guile has only 256 SMOB types, and objects must outlive a reload.  Guile
     loads one module at a time, so the flag needs no lock.  */
  static bool initialised = false;
  if (!initialised)
    init_types ();
  initialised = true;

  define_formers_primitives ();
  define_known_primitives ();
  define_value_type_primitives ();
  define_instance_primitives ();
  define_class_primitives ();
  define_publish_primitives ();
  define_definition_primitives ();
  define_scope_primitives ();
  define_member_primitives ();
  define_value_primitives ();
  define_instantiate_primitives ();
  define_declare_primitives ();
  define_demand_primitives ();
  define_doubles_primitives ();
  define_promote_primitives ();
  define_resolve_primitives ();
  define_plan_primitives ();
  define_early_primitives ();
  define_probe_primitives ();
  define_choose_primitives ();
  define_problems_primitives ();
  define_host_primitives ();
  define_c_function_primitives ();
  define_function_pointer_primitives ();
  define_interface ();
}
