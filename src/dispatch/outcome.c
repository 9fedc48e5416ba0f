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
unmatched_outcome (const struct spec *spec)
{
  return scm_is_true (spec->fallback) ? scm_cons (spec->fallback, SCM_BOOL_F)
                                      : failure_outcome (FAILURE_NO_INSTANCE);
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
