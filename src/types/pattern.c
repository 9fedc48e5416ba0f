/* Matching types with patterns.  */

#include "types/pattern.h"

#include "types/subtype.h"

static bool
mentions (struct proof *proof, const struct type *type, enum type_form form)
{
  for (SCM rest = type_reach (type, true);
       scm_is_pair (rest) && proof_spend (proof, 20); rest = SCM_CDR (rest))
    if (((const struct type *)from_scm (SCM_CAR (rest)))->form == form)
      return true;
  return false;
}

/* A parametric type is more than the values that it accepts.  */
static bool
are_one_type (struct proof *proof, const struct type *a, const struct type *b)
{
  if (mentions (proof, a, TYPE_PARAMETRIC)
      || mentions (proof, b, TYPE_PARAMETRIC))
    return type_same_in (proof, a, b);
  return type_within_in (proof, a, b) && type_within_in (proof, b, a);
}

static bool
bind (struct match *match, const struct type *variable, const struct type *type)
{
  SCM earlier = scm_assq_ref (match->bindings, variable->datum);
  if (scm_is_true (earlier))
    return are_one_type (match->proof, type, from_scm (earlier));
  match->bindings = scm_acons (variable->datum, to_scm (type), match->bindings);
  return type_within_in (match->proof, type, type_bound (variable));
}

/* A parametric type need not grow with its arguments.  */
static bool
match_argument (void *context, const struct type *pattern,
                const struct type *type)
{
  struct match *match = context;
  const bool by_subtype = match->by_subtype;
  match->by_subtype = false;
  const bool matches = type_match (match, pattern, type);
  match->by_subtype = by_subtype;
  return matches;
}

/* Whether TYPE is `pair?' or `vector?', and PATTERN is of that shape.  */
static bool
is_any_such (const struct type *pattern, const struct type *type)
{
  return (pattern->form == TYPE_PAIR || pattern->form == TYPE_VECTOR)
         && type->form == TYPE_KINDS && type->may == pattern->may;
}

static bool
match_parts (struct match *match, const struct type *pattern,
             const struct type *type)
{
  const bool is_any = is_any_such (pattern, type);
  if (!is_any && (pattern->form != type->form || pattern->count != type->count))
    return match->by_subtype && type->form == TYPE_PARAMETRIC
           && type_match (match, pattern, type->parts[0]);
  if (pattern->form == TYPE_PARAMETRIC)
    return type_arguments_agree (pattern, type, match_argument, match);
  if (pattern->form == TYPE_COMPLEMENT)
    return match_argument (match, pattern->parts[0], type->parts[0]);
  for (size_t i = 0; i < pattern->count; i++)
    {
      const struct type *part = is_any ? anything_type : type->parts[i];
      if (!part || !pattern->parts[i]
          || !type_match (match, pattern->parts[i], part))
        return false;
    }
  return true;
}

bool
type_match (struct match *match, const struct type *pattern,
            const struct type *type)
{
  struct proof *proof = match->proof;
  if (pattern->form == TYPE_VARIABLE)
    return bind (match, pattern, type);
  if (!mentions (proof, pattern, TYPE_VARIABLE))
    return match->by_subtype ? type_within_in (proof, type, pattern)
                             : type_same_in (proof, type, pattern);

  /* Any failure ends the walk, so two that have been met count as matching.  */
  const void **met
      = proof_memo (proof, TOPIC_MATCH, (uintptr_t)pattern, (uintptr_t)type);
  if (*met)
    return true;
  *met = pattern;
  return proof_enter (proof)
         && proof_leave (proof, match_parts (match, pattern, type));
}
