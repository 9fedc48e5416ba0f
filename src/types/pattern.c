/* Matching types with patterns.  */

#include "types/pattern.h"

#include "types/subtype.h"

static bool
mentions (struct proof *proof, const struct type *type, enum type_form form)
{
  if (type->forms & 1U << form || !(type->forms & FORM (RECURSIVE)))
    return type->forms & 1U << form;
  for (SCM rest = type_reach (type, true);
       scm_is_pair (rest) && proof_spend (proof, 20); rest = SCM_CDR (rest))
    if (((const struct type *)from_scm (SCM_CAR (rest)))->form == form)
      return true;
  return false;
}

/* A parametric type or a variable is more than the values that it accepts.  */
static bool
are_one_type (struct proof *proof, const struct type *a, const struct type *b)
{
  if (mentions (proof, a, TYPE_PARAMETRIC)
      || mentions (proof, b, TYPE_PARAMETRIC)
      || mentions (proof, a, TYPE_VARIABLE)
      || mentions (proof, b, TYPE_VARIABLE))
    return type_same_in (proof, a, b);
  return type_within_in (proof, a, b) && type_within_in (proof, b, a);
}

/* The type of the elements of `null?', which agrees with any other.  */
static bool
is_no_element (const struct type *type)
{
  return type->form == TYPE_UNION && type->count == 0
         && scm_is_false (type->test);
}

static bool
bind (struct match *match, const struct type *variable, const struct type *type)
{
  SCM earlier = scm_assq_ref (match->bindings, variable->datum);
  if (scm_is_true (earlier) && !is_no_element (from_scm (earlier)))
    return is_no_element (type)
           || are_one_type (match->proof, type, from_scm (earlier));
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
has_head (const struct type *pattern, const struct type *type)
{
  return is_any_such (pattern, type)
         || (pattern->form == type->form && pattern->count == type->count
             && (type->form != TYPE_PARAMETRIC
                 || scm_is_eq (SCM_CAR (pattern->datum),
                               SCM_CAR (type->datum))));
}

/* The union of the types of TYPE's elements, if it is `null?' or a row of pairs
   that ends in that or in a list.  Else NULL.  */
static const struct type *
element_type (struct proof *proof, const struct type *type)
{
  const struct type **parts
      = allocate ((type->depth + 1) * sizeof (const struct type *));
  size_t count = 0;
  for (bool more = true;
       more && (type->form == TYPE_PAIR || type->form == TYPE_LIST);)
    {
      size_t i = 0;
      while (i < count && !type_same_in (proof, parts[i], type->parts[0]))
        i++;
      if (i == count)
        parts[count++] = type->parts[0];
      more = type->form == TYPE_PAIR;
      type = more ? type->parts[1] : type;
    }
  if (type->form != TYPE_LIST && type->may & ~NULL_KINDS)
    return NULL;
  return count == 1 ? parts[0]
                    : type_compose (TYPE_UNION, SCM_BOOL_F, parts, count);
}

/* For a TYPE of another shape.  A call would take its values if they are within
   PATTERN, and would leave the variables at their bounds.  */
static bool
match_subtype (struct match *match, const struct type *pattern,
               const struct type *type)
{
  const struct type *element
      = pattern->form == TYPE_LIST ? element_type (match->proof, type) : NULL;
  return element ? type_match (match, pattern->parts[0], element)
                 : type_within_in (match->proof, type, pattern);
}

static bool
match_parts (struct match *match, const struct type *pattern,
             const struct type *type)
{
  for (unsigned i = 0; i < match->unfoldings && !has_head (pattern, type)
                       && type_unfolded (type) != type;
       i++)
    type = type_unfolded (type);
  if (!has_head (pattern, type))
    return match->by_subtype && match_subtype (match, pattern, type);
  const bool is_any = is_any_such (pattern, type);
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
