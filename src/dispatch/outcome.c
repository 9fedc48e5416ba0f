/* Outcomes.  */

#include "dispatch/outcome.h"

static SCM failure_outcomes[FAILURE_COUNT];

SCM
failure_outcome (enum failure failure)
{
  return failure_outcomes[failure];
}

SCM
chosen_outcome (struct instance *instance, const struct spec *spec)
{
  SCM method = instance_method (instance, spec);
  return scm_is_true (method) ? scm_cons (method, to_scm (instance))
                              : failure_outcome (FAILURE_METHOD_MISSING);
}

SCM
unmatched_outcome (const struct spec *spec, const struct instance *after)
{
  if (scm_is_false (spec->fallback))
    return failure_outcome (FAILURE_NO_INSTANCE);
  return scm_cons (
      spec->role == SPEC_OVERLOAD
          ? spec->fallback
          : scm_call_1 (spec->fallback, after ? to_scm (after) : SCM_BOOL_F),
      SCM_BOOL_F);
}

void
init_outcome (void)
{
  static const char *const reasons[FAILURE_COUNT] = {
    [FAILURE_NO_INSTANCE] = "no-instance",
    [FAILURE_TOO_FEW_ARGUMENTS] = "too-few-arguments",
    [FAILURE_OPERATION_GONE] = "operation-gone",
    [FAILURE_METHOD_MISSING] = "method-missing",
  };
  for (size_t i = 0; i < FAILURE_COUNT; i++)
    failure_outcomes[i]
        = scm_cons (SCM_BOOL_F, scm_from_utf8_symbol (reasons[i]));
}
