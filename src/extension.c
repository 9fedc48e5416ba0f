/* Starting the core.  */

#include "extension.h"

#include "c-function.h"
#include "declare.h"
#include "definition.h"
#include "dispatch.h"
#include "function-pointer.h"
#include "goops.h"
#include "host.h"
#include "known.h"
#include "plan.h"
#include "problems.h"
#include "rank.h"
#include "record.h"
#include "scope.h"
#include "subtype.h"

static void
init_types (void)
{
  init_record ();
  init_type ();
  init_goops ();
  init_known ();
  init_instance ();
  init_table ();
  init_class ();
  init_scope ();
  init_plan ();
  init_c_function ();
  init_function_pointer ();
}

void
gpc_init_extension (void)
{
  /* Guile has only 256 SMOB types, and objects must outlive a reload.  Guile
     loads one module at a time, so the flag needs no lock.  */
  static bool initialised = false;
  if (!initialised)
    init_types ();
  initialised = true;

  define_type_primitives ();
  define_known_primitives ();
  define_subtype_primitives ();
  define_instance_primitives ();
  define_class_primitives ();
  define_definition_primitives ();
  define_scope_primitives ();
  define_declare_primitives ();
  define_rank_primitives ();
  define_plan_primitives ();
  define_dispatch_primitives ();
  define_problems_primitives ();
  define_host_primitives ();
  define_c_function_primitives ();
  define_function_pointer_primitives ();
}
