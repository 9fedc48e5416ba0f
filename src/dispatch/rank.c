/* Ranking.  Only the instances that match a call are ever compared.  */

#include "dispatch/rank.h"

#include "dispatch/outcome.h"
#include "types/known.h"
#include "types/subtype.h"

/* Sorting out who is to blame for an ambiguity takes quadratic time.  */
#define RIVAL_COMPARISON_LIMIT 100000

static bool
within_everywhere (const struct spec *spec, size_t count,
                   const struct instance *a, const struct instance *b)
{
  /* Beyond both widths, each position is like the one before.  */
  const size_t widths = instance_width (a) + instance_width (b);
  if (spec->role == SPEC_OVERLOAD && count > widths)
    count = widths;
  for (size_t position = 0; position < count; position++)
    {
      const size_t variable = spec_variable (spec, position);
      if (variable != UNMARKED
          && !type_within (instance_type (a, variable),
                           instance_type (b, variable)))
        return false;
    }
  return true;
}

bool
rank_beats (const struct spec *spec, size_t count, const struct instance *a,
            const struct instance *b)
{
  return within_everywhere (spec, count, a, b)
         && ((!a->takes_rest && b->takes_rest)
             || !within_everywhere (spec, count, b, a));
}

static struct instance *
winner (const struct spec *spec, size_t count, SCM matches)
{
  struct instance *best = from_scm (SCM_CAR (matches));
  for (SCM rest = SCM_CDR (matches); scm_is_pair (rest); rest = SCM_CDR (rest))
    if (rank_beats (spec, count, from_scm (SCM_CAR (rest)), best))
      best = from_scm (SCM_CAR (rest));
  for (SCM rest = matches; scm_is_pair (rest); rest = SCM_CDR (rest))
    if (from_scm (SCM_CAR (rest)) != best
        && !rank_beats (spec, count, best, from_scm (SCM_CAR (rest))))
      return NULL;
  return best;
}

/* The MATCHES that none beats, in the opposite order.  */
static SCM
rivals (const struct spec *spec, size_t count, SCM matches)
{
  long comparisons = RIVAL_COMPARISON_LIMIT;
  SCM unbeaten = SCM_EOL;
  for (SCM rest = matches; scm_is_pair (rest); rest = SCM_CDR (rest))
    {
      bool beaten = false;
      for (SCM other = matches;
           !beaten && scm_is_pair (other) && comparisons-- > 0;
           other = SCM_CDR (other))
        beaten = rank_beats (spec, count, from_scm (SCM_CAR (other)),
                             from_scm (SCM_CAR (rest)));
      if (!beaten)
        unbeaten = scm_cons (SCM_CAR (rest), unbeaten);
    }
  /* Where a proof is missing, beating need not be transitive.  */
  return scm_ilength (unbeaten) > 1 ? unbeaten : scm_reverse (matches);
}

SCM
rank_outcome (const struct spec *spec, size_t count, SCM matches)
{
  struct instance *best = winner (spec, count, matches);
  return best ? chosen_outcome (best, spec)
              : scm_cons (SCM_BOOL_F, rivals (spec, count, matches));
}

/* Primitives.  */

/* The outcome for arguments that are only known to be of PREDICATES.  */
static SCM
resolve (SCM object, SCM predicates)
{
  const char *const who = "resolve-overload";
  const struct operation *operation = checked_operation (object, who);
  size_t count = 0;
  const struct type *const *types = types_of (predicates, &count, who);
  SCM matches = SCM_EOL;
  for (SCM rest = layer_instances (&class_table (operation->class)->layer);
       scm_is_pair (rest); rest = SCM_CDR (rest))
    {
      const struct instance *instance = from_scm (SCM_CAR (rest));
      bool accepts = instance_takes (instance, count);
      for (size_t i = 0; accepts && i < count; i++)
        accepts = type_within (types[i], instance_type (instance, i));
      if (accepts)
        matches = scm_cons (SCM_CAR (rest), matches);
    }
  return scm_is_pair (matches)
             ? rank_outcome (operation_spec (operation), count, matches)
             : unmatched_outcome (operation_spec (operation));
}

void
define_rank_primitives (void)
{
  define_primitive ("%resolve", 2, 0, resolve);
}
