/* What the public functions do with classes and instances.  */

#include "host/host.h"

#include "host/null.h"
#include "types/known.h"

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
  SCM make_test = host_procedure ("smob-test");
  if ((tag & ~(scm_t_bits)0xff00) != scm_tc7_smob
      || (long)SCM_TC2SMOBNUM (tag) >= scm_numsmob)
    wrong_type ("gpc_c_smob_type", "a result of scm_make_smob_type",
                scm_from_uintptr_t (tag));
  SCM datum = scm_from_uintptr_t (tag);
  struct type *type
      = type_leaf (TYPE_SMOB, datum, scm_call_1 (make_test, datum),
                   KIND (APPLICABLE_SMOB) | KIND (OTHER) | key_kinds (tag), 0);
  return type_predicate (
      type, scm_simple_format (SCM_BOOL_F, scm_from_utf8_string ("~a?"),
                               scm_list_1 (scm_from_utf8_string (
                                   scm_smobs[SCM_TC2SMOBNUM (tag)].name))));
}

/* Primitives.  */

static SCM
has_smob_tag_p (SCM object, SCM tag)
{
  return scm_from_bool (key_of (object)
                        == checked_index (tag, 0x10000, "%has-smob-tag?"));
}

void
define_host_primitives (void)
{
  define_primitive ("%has-smob-tag?", 2, 0, has_smob_tag_p);
}
