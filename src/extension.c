/* Starting the core.  */

#include "extension.h"

#include "dispatch/by-type.h"
#include "dispatch/choose.h"
#include "dispatch/early.h"
#include "dispatch/going-on.h"
#include "dispatch/plan.h"
#include "dispatch/probe.h"
#include "dispatch/problems.h"
#include "dispatch/resolve.h"
#include "host/c-function.h"
#include "host/function-pointer.h"
#include "host/interface.h"
#include "recent.h"
#include "tables/add-remove.h"
#include "tables/class-type.h"
#include "tables/define-class.h"
#include "tables/demand.h"
#include "tables/doubles.h"
#include "tables/instantiate.h"
#include "tables/kept-values.h"
#include "tables/order.h"
#include "tables/publish.h"
#include "tables/reload.h"
#include "tables/scope.h"
#include "types/declared-subtypes.h"
#include "types/formers.h"
#include "types/goops.h"
#include "types/known.h"
#include "types/record.h"
#include "types/smob.h"
#include "types/value-type.h"

static void
init_types (void)
{
  init_recent ();
  init_record ();
  init_type ();
  init_declared_subtypes ();
  init_goops ();
  init_known ();
  init_instance ();
  init_table ();
  init_class ();
  init_scope ();
  init_publish ();
  init_add_remove ();
  init_doubles ();
  init_reload ();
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

  define_recent_primitives ();
  define_formers_primitives ();
  define_smob_primitives ();
  define_known_primitives ();
  define_value_type_primitives ();
  define_instance_primitives ();
  define_class_primitives ();
  define_publish_primitives ();
  define_class_definition_primitives ();
  define_scope_primitives ();
  define_class_type_primitives ();
  define_kept_values_primitives ();
  define_instantiate_primitives ();
  define_add_remove_primitives ();
  define_demand_primitives ();
  define_doubles_primitives ();
  define_order_primitives ();
  define_reload_primitives ();
  define_by_type_primitives ();
  define_resolve_primitives ();
  define_plan_primitives ();
  define_early_primitives ();
  define_probe_primitives ();
  define_choose_primitives ();
  define_problems_primitives ();
  define_going_on_primitives ();
  define_c_function_primitives ();
  define_function_pointer_primitives ();
  define_interface ();
}
