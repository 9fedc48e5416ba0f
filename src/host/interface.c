/* What a core offers to every copy of the library in the process.  */

#include "host/interface.h"

#include "host/c-function.h"
#include "host/function-pointer.h"
#include "host/host.h"

static const char variable_name[] = "%host-interface";

static const struct interface own_interface = {
  .size = sizeof own_interface,
  .find = host_find,
  .operation = host_operation,
  .add_instance = host_add_instance,
  .add_specialisation = host_add_specialisation,
  .remove_instance = host_remove_instance,
  .instance_of = host_instance_of,
  .smob_type = host_smob_type,
  .make_procedure = make_c_procedure,
  .make_predicate = make_c_predicate,
  .make_function_pointer = make_function_pointer,
  .release_function_pointer = release_function_pointer,
};

const struct interface *
interface_in_module (SCM module)
{
  SCM variable = scm_module_local_variable (
      module, scm_from_utf8_symbol (variable_name));
  return scm_is_true (variable) ? scm_to_pointer (scm_variable_ref (variable))
                                : NULL;
}

void
define_interface (void)
{
  scm_c_define (variable_name, scm_from_pointer ((void *)&own_interface, NULL));
}
