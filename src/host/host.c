/* The public functions that deal in classes and instances.  */

#include "host/host.h"

#include "extension.h"
#include "host/signature.h"
#include "types/known.h"

static void
append_to_path (const char *name, const char *directory)
{
  SCM path = scm_c_public_variable ("guile", name);
  scm_variable_set_x (
      path, scm_append (
                scm_list_2 (scm_variable_ref (path),
                            scm_list_1 (scm_from_locale_string (directory)))));
}

static void
init_extension (void *unused SCM_UNUSED)
{
  gpc_init_extension ();
}

void
gpc_init (void)
{
  /* Threads that race here do the work twice, which does no harm.  */
  static atomic_bool loaded;
  if (loaded)
    return;

  /* Now the module uses this copy of the core, whichever file it names.  */
  scm_c_register_extension (NULL, "gpc_init_extension", init_extension, NULL);
  if (scm_is_false (scm_sys_search_load_path (
          scm_from_utf8_string ("predicate-classes"))))
    {
      append_to_path ("%load-path", GUILE_MODULE_DIR);
      append_to_path ("%load-compiled-path", GUILE_OBJECT_DIR);
    }
  scm_c_public_ref ("predicate-classes", "predicate-class?");
  loaded = true;
}

SCM
host_procedure (const char *name)
{
  gpc_init ();
  return scheme_procedure ("run host", name);
}

SCM
gpc_c_find (const char *module, const char *name)
{
  SCM find = host_procedure ("find");
  return scm_call_2 (find, checked_c_string (module, "module", __func__),
                     checked_c_string (name, "name", __func__));
}

SCM
gpc_c_operation (SCM the_class, const char *name)
{
  SCM operation = host_procedure ("live-operation");
  return scm_call_2 (operation, the_class,
                     checked_c_string (name, "name", __func__));
}

SCM
gpc_add_instance_x (SCM the_class, SCM predicates, SCM methods)
{
  return scm_call_3 (host_procedure ("add-instance!"), the_class, predicates,
                     methods);
}

SCM
gpc_add_specialisation_x (SCM overload, SCM predicates, SCM procedure)
{
  return scm_call_3 (host_procedure ("add-to-overload!"), overload, predicates,
                     procedure);
}

SCM
gpc_remove_instance_x (SCM class_or_overload, SCM predicates)
{
  return scm_call_2 (host_procedure ("remove-from!"), class_or_overload,
                     predicates);
}

SCM
gpc_instance_of_p (SCM the_class, SCM values)
{
  return scm_call_2 (host_procedure ("member?"), the_class, values);
}

SCM
gpc_c_smob_type (scm_t_bits tag)
{
  SCM make_test = host_procedure ("smob-test");
  if ((tag & ~(scm_t_bits)0xff00) != scm_tc7_smob
      || (long)SCM_TC2SMOBNUM (tag) >= scm_numsmob)
    wrong_type (__func__, "a result of scm_make_smob_type",
                scm_from_uintptr_t (tag));
  SCM datum = scm_from_uintptr_t (tag);
  const struct type *type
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
