/* NULL for each SCM parameter.  This uses the declarations of classes.c.  */

#include "check.h"

#include <stdlib.h>

#define NO_SCM SCM_PACK (0)

enum call
{
  OPERATION,
  ADD_INSTANCE,
  ADD_SPECIALISATION,
  REMOVE_INSTANCE,
  INSTANCE_OF,
  MAKE_PROCEDURE,
  MAKE_PREDICATE,
  MAKE_POINTER
};

static enum call chosen;
static SCM given[3];

static void
ignore (SCM exception SCM_UNUSED, void *data SCM_UNUSED)
{
}

static void
call_chosen (void)
{
  switch (chosen)
    {
    case OPERATION:
      gpc_c_operation (given[0], "size");
      break;
    case ADD_INSTANCE:
      gpc_add_instance_x (given[0], given[1], given[2]);
      break;
    case ADD_SPECIALISATION:
      gpc_add_specialisation_x (given[0], given[1], given[2]);
      break;
    case REMOVE_INSTANCE:
      gpc_remove_instance_x (given[0], given[1]);
      break;
    case INSTANCE_OF:
      gpc_instance_of_p (given[0], given[1]);
      break;
    case MAKE_PROCEDURE:
      gpc_c_make_procedure ("f", FUNCTION (abort), "int (object)", given[0]);
      break;
    case MAKE_PREDICATE:
      gpc_c_make_predicate ("f", FUNCTION (abort), "int (object)", given[0]);
      break;
    case MAKE_POINTER:
      gpc_c_make_function_pointer (given[0], "int (object)", given[1], ignore,
                                   NULL);
    }
}

static void
check_refused (size_t index, SCM argument, const char *words)
{
  SCM right = given[index];
  given[index] = argument;
  check_c_error (call_chosen, "wrong-type-arg", words);
  given[index] = right;
}

/* Spoil each of the right ARGUMENTS of CALL in turn.  */
static void
check_call (enum call call, SCM arguments)
{
  chosen = call;
  size_t count = 0;
  for (; scm_is_pair (arguments); arguments = scm_cdr (arguments))
    given[count++] = scm_car (arguments);

  for (size_t i = 0; i < count; i++)
    {
      check_refused (i, NO_SCM, "is NULL");
      if (!scm_is_pair (given[i]))
        continue;
      SCM first = scm_car (given[i]), circular = scm_list_1 (first);
      scm_set_cdr_x (circular, circular);
      check_refused (i, scm_list_2 (first, NO_SCM), "has NULL in it");
      check_refused (i, scm_cons (first, NO_SCM), "has NULL in it");
      check_refused (i, circular, "expected a");
      if (!scm_is_pair (first))
        continue;
      check_refused (i, scm_acons (NO_SCM, scm_cdr (first), SCM_EOL),
                     "has NULL in it");
      check_refused (i, scm_acons (scm_car (first), NO_SCM, SCM_EOL),
                     "has NULL in it");
    }
}

void
test_nulls (void)
{
  SCM class = gpc_c_find ("guile-user", "Size");
  SCM overload = gpc_c_find ("guile-user", "describe");
  SCM types = scm_list_1 (cell_type);
  SCM procedure = scm_c_eval_string ("list");
  SCM methods = scm_c_eval_string ("`((size . ,list))");
  check_call (OPERATION, scm_list_1 (class));
  check_call (ADD_INSTANCE, scm_list_3 (class, types, methods));
  check_call (ADD_SPECIALISATION, scm_list_3 (overload, types, procedure));
  check_call (REMOVE_INSTANCE, scm_list_2 (class, types));
  check_call (INSTANCE_OF, scm_list_2 (class, types));
  check_call (MAKE_PROCEDURE, scm_list_1 (types));
  check_call (MAKE_PREDICATE, scm_list_1 (types));
  check_call (MAKE_POINTER, scm_list_2 (procedure, types));

  SCM (*list)
  (SCM, const SCM *) = (SCM (*) (SCM, const SCM *))gpc_c_make_function_pointer (
      procedure, "SCM (SCM, SCM*)", SCM_EOL, ignore, NULL);
  SCM unset = NO_SCM;
  scm_c_define ("from-nulls", list (unset, &unset));
  check_value ("from-nulls", "(#f #f)");
}
