/* Primitives, errors and argument checks.  */

#include "object.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Atomic uintptr_t global_epoch;

#ifdef GPC_COLLECT_OFTEN
#include <libguile/bdw-gc.h>

/* For half of the time, however large the heap.  */
void
collect_often (void)
{
  static _Atomic long next;
  const long start = scm_c_get_internal_run_time ();
  if (start < next)
    return;
  GC_gcollect ();
  next = 2 * scm_c_get_internal_run_time () - start;
}
#endif

void
define_primitive (const char *name, int required, int optional,
                  scm_t_subr function)
{
  scm_c_define_gsubr (name, required, optional, 0, function);
  scm_c_export (name, NULL);
}

/* The variables that have been looked up.  Threads that race may add one twice,
   which does no harm.  */
struct found_variable
{
  const char *prefix, *module, *name;
  SCM variable;
  const struct found_variable *next;
};

static _Atomic (const struct found_variable *) found_variables;

static SCM
find_variable (const char *prefix, const char *module, const char *name)
{
  for (const struct found_variable *found = found_variables; found;
       found = found->next)
    if (!strcmp (found->name, name) && !strcmp (found->module, module)
        && !strcmp (found->prefix, prefix))
      return found->variable;

  char full_name[80];
  (void)snprintf (full_name, sizeof full_name, "%s%s", prefix, module);
  /* An async that escapes could leave Guile's module lock held.  */
  scm_dynwind_begin (0);
  scm_dynwind_block_asyncs ();
  SCM variable = scm_c_private_lookup (full_name, name);
  scm_dynwind_end ();

  struct found_variable *found = allocate (sizeof *found);
  *found = (struct found_variable){ prefix, module, name, variable,
                                    found_variables };
  while (!atomic_compare_exchange_weak (&found_variables, &found->next, found))
    ;
  return variable;
}

SCM
module_value (const char *module, const char *name)
{
  return scm_variable_ref (find_variable ("", module, name));
}

SCM
scheme_procedure (const char *module, const char *name)
{
  return scm_variable_ref (find_variable ("predicate-classes ", module, name));
}

void
refuse (const char *key, const char *who, const char *message, SCM arguments)
{
  scm_apply_3 (scheme_procedure ("kernel messages brief", "refuse"),
               scm_from_utf8_symbol (key), scm_from_utf8_symbol (who),
               scm_from_utf8_string (message), arguments);
  __builtin_unreachable ();
}

void
wrong_type (const char *who, const char *expected, SCM object)
{
  refuse ("wrong-type-arg", who, "expected ~A, got ~S",
          scm_list_2 (scm_from_utf8_string (expected), object));
}

size_t
checked_length (SCM list, const char *who)
{
  const long length = scm_ilength (list);
  if (length < 0)
    wrong_type (who, "a list", list);
  return (size_t)length;
}

size_t
checked_index (SCM number, size_t limit, const char *who)
{
  if (limit == 0 || !scm_is_unsigned_integer (number, 0, limit - 1))
    refuse ("out-of-range", who, "expected an integer from 0 below ~A, got ~S",
            scm_list_2 (scm_from_size_t (limit), number));
  return scm_to_size_t (number);
}

SCM
checked_symbol (SCM object, const char *who)
{
  if (!scm_is_symbol (object))
    wrong_type (who, "a symbol", object);
  return object;
}

SCM
checked_procedure (SCM object, const char *who)
{
  if (!SCM_PROGRAM_P (object) && scm_is_false (scm_procedure_p (object)))
    wrong_type (who, "a procedure", object);
  return object;
}

const char *
symbol_to_name (SCM symbol, const char *who)
{
  char *temporary = scm_to_utf8_string (
      scm_symbol_to_string (checked_symbol (symbol, who)));
  const char *name = scm_gc_strdup (temporary, "predicate-classes");
  free (temporary);
  return name;
}

SCM *
list_to_array (SCM list, size_t *count, const char *who)
{
  *count = checked_length (list, who);
  SCM *array = allocate ((*count + 1) * sizeof (SCM));
  for (size_t i = 0; i < *count; i++, list = scm_cdr (list))
    array[i] = scm_car (list);
  return array;
}
