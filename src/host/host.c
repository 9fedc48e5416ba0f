/* What the public functions do with classes and instances.  */

#include "host/host.h"

#include "host/null.h"
#include "types/smob.h"

SCM
host_procedure (const char *name)
{
  return scheme_procedure ("host run", name);
}

SCM
host_find (const char *module, const char *name)
{
  const char *who = "gpc_c_find";
  return scm_call_2 (host_procedure ("find"),
                     checked_c_string (module, "module", who),
                     checked_c_string (name, "name", who));
}

SCM
host_operation (SCM class, const char *name)
{
  const char *who = "gpc_c_operation";
  return scm_call_2 (host_procedure ("live-operation"),
                     checked_scm (class, "class", who),
                     checked_c_string (name, "name", who));
}

static SCM
checked_predicates (SCM predicates, const char *who)
{
  return checked_scm_list (predicates, "list of predicates", who);
}

SCM
host_add_instance (SCM class, SCM predicates, SCM methods)
{
  const char *who = "gpc_add_instance_x";
  return scm_call_3 (host_procedure ("add-instance!"),
                     checked_scm (class, "class", who),
                     checked_predicates (predicates, who),
                     checked_scm_alist (methods, "alist of methods", who));
}

SCM
host_add_specialisation (SCM overload, SCM predicates, SCM procedure)
{
  const char *who = "gpc_add_specialisation_x";
  return scm_call_3 (host_procedure ("add-to-overload!"),
                     checked_scm (overload, "overload", who),
                     checked_predicates (predicates, who),
                     checked_scm (procedure, "procedure", who));
}

SCM
host_remove_instance (SCM class_or_overload, SCM predicates)
{
  const char *who = "gpc_remove_instance_x";
  return scm_call_2 (host_procedure ("remove-from!"),
                     checked_scm (class_or_overload, "class or overload", who),
                     checked_predicates (predicates, who));
}

SCM
host_instance_of (SCM class, SCM values)
{
  const char *who = "gpc_instance_of_p";
  return scm_call_2 (host_procedure ("member?"),
                     checked_scm (class, "class", who),
                     checked_scm_list (values, "list of values", who));
}

SCM
host_smob_type (scm_t_bits tag)
{
  if ((tag & ~(scm_t_bits)0xff00) != scm_tc7_smob
      || (long)SCM_TC2SMOBNUM (tag) >= scm_numsmob)
    wrong_type ("gpc_c_smob_type", "a result of scm_make_smob_type",
                scm_from_uintptr_t (tag));
  return smob_predicate (tag);
}
