/* Ranking.  Only the instances that match a call are ever compared.  */

#include "dispatch/rank.h"

#include "dispatch/outcome.h"
#include "tables/demand.h"
#include "types/pattern.h"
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

static bool
wins_tie (const struct spec *spec, size_t count, const struct instance *a,
          const struct instance *b)
{
  const enum demands demands = compare_demands (spec, count, a, b);
  if (demands != DEMANDS_SAME)
    return demands == DEMANDS_MORE;
  if (a->takes_rest != b->takes_rest)
    return b->takes_rest;
  /* This call may be too short to show a difference.  */
  return compare_demands (NULL, 0, a, b) == DEMANDS_MORE;
}

static bool
beats_by_bounds (const struct spec *spec, size_t count,
                 const struct instance *a, const struct instance *b)
{
  return within_everywhere (spec, count, a, b)
         && (wins_tie (spec, count, a, b)
             || !within_everywhere (spec, count, b, a));
}

static const struct type *
written_type (const struct instance *instance, size_t variable)
{
  return instance_predicate_type (instance,
                                  instance_predicate_at (instance, variable));
}

static bool
matches_as_pattern (const struct spec *spec, size_t count,
                    const struct instance *pattern,
                    const struct instance *instance)
{
  struct match *match = NEW_MATCH (true, TYPE_DEPTH_LIMIT);
  const size_t widths = instance_width (pattern) + instance_width (instance);
  if (spec->role == SPEC_OVERLOAD && count > widths)
    count = widths;
  for (size_t position = 0; pattern->is_generic && position < count; position++)
    {
      const size_t variable = spec_variable (spec, position);
      if (variable != UNMARKED
          && !type_match (match, written_type (pattern, variable),
                          written_type (instance, variable)))
        return false;
    }
  return pattern->is_generic;
}

bool
rank_beats (const struct spec *spec, size_t count, const struct instance *a,
            const struct instance *b)
{
  return beats_by_bounds (spec, count, a, b)
         || (b->is_generic && a != b && matches_as_pattern (spec, count, b, a)
             && !matches_as_pattern (spec, count, a, b)
             && !beats_by_bounds (spec, count, b, a));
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
