/* The functions of <predicate-classes.h>.

   A process has one core: the copy of this library that the Scheme modules
   loaded.  A host may be linked with another copy, so each function here only
   passes its arguments on to that core.  */

#include "extension.h"
#include "host/interface.h"
#include "predicate-classes.h"

#include <stdatomic.h>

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

static const struct interface *
load_core (void)
{
  /* Unless the modules have a core already, they will use this copy, whichever
     file they name.  */
  scm_c_register_extension (NULL, "gpc_init_extension", init_extension, NULL);
  if (scm_is_false (scm_sys_search_load_path (
          scm_from_utf8_string ("predicate-classes"))))
    {
      append_to_path ("%load-path", GUILE_MODULE_DIR);
      append_to_path ("%load-compiled-path", GUILE_OBJECT_DIR);
    }
  scm_c_public_ref ("predicate-classes", "predicate-class?");

  const struct interface *found = interface_in_module (
      scm_c_resolve_module ("predicate-classes internal core"));
  if (!found || found->size < sizeof *found)
    scm_misc_error ("gpc_init",
                    "Scheme has loaded an older release of "
                    "guile-predicate-classes than this program is linked with",
                    SCM_EOL);
  return found;
}

static const struct interface *
core (void)
{
  /* Threads that race here do the work twice, which does no harm.  */
  static const struct interface *_Atomic loaded;
  if (!loaded)
    loaded = load_core ();
  return loaded;
}

void
gpc_init (void)
{
  core ();
}

SCM
gpc_c_find (const char *module, const char *name)
{
  return core ()->find (module, name);
}

SCM
gpc_c_operation (SCM the_class, const char *name)
{
  return core ()->operation (the_class, name);
}

SCM
gpc_add_instance_x (SCM the_class, SCM predicates, SCM methods)
{
  return core ()->add_instance (the_class, predicates, methods);
}

SCM
gpc_add_specialisation_x (SCM overload, SCM predicates, SCM procedure)
{
  return core ()->add_specialisation (overload, predicates, procedure);
}

SCM
gpc_remove_instance_x (SCM class_or_overload, SCM predicates)
{
  return core ()->remove_instance (class_or_overload, predicates);
}

SCM
gpc_instance_of_p (SCM the_class, SCM values)
{
  return core ()->instance_of (the_class, values);
}

SCM
gpc_c_smob_type (scm_t_bits tag)
{
  return core ()->smob_type (tag);
}

SCM
gpc_c_make_procedure (const char *name, gpc_t_function function,
                      const char *signature, SCM object_types)
{
  return core ()->make_procedure (name, function, signature, object_types);
}

SCM
gpc_c_make_predicate (const char *name, gpc_t_function function,
                      const char *signature, SCM object_types)
{
  return core ()->make_predicate (name, function, signature, object_types);
}

gpc_t_function
gpc_c_make_function_pointer (SCM procedure, const char *signature,
                             SCM object_types, gpc_t_handler handler,
                             void *data)
{
  return core ()->make_function_pointer (procedure, signature, object_types,
                                         handler, data);
}

static void *
release_in_guile (void *function)
{
  return core ()->release_function_pointer (*(gpc_t_function *)function)
             ? function
             : NULL;
}

int
gpc_release_function_pointer (gpc_t_function function)
{
  return scm_with_guile (release_in_guile, &function) != NULL;
}
