/* Finding landmarks.  */

#include "tables/landmarks.h"

#define LANDMARK_LIMIT 16
#define STEP_LIMIT 200

/* So many patterns are tried without a look at their landmarks.  */
#define FEW_PATTERNS 8

struct landmarks
{
  size_t count;
  int steps;
  uint64_t buckets[LANDMARK_LIMIT];
};

static uint64_t
landmark_bucket (uint64_t hash)
{
  return mix (mix (0, BUCKET_LANDMARK) >> 8, hash);
}

static uint64_t
head_bucket (const struct type *parametric)
{
  uint64_t hash = SCM_UNPACK (SCM_CAR (parametric->datum));
  for (SCM rest = type_arguments (parametric); scm_is_pair (rest);
       rest = SCM_CDR (rest))
    if (!is_type (SCM_CAR (rest)))
      hash = mix (hash >> 7, scm_ihash (SCM_CAR (rest), UINT32_MAX));
  return landmark_bucket (hash);
}

static void
find_landmarks (struct landmarks *found, const struct type *type)
{
  /* `pair?' is a pair of anything, and does not contain that.  */
  if (found->count == LANDMARK_LIMIT || --found->steps < 0
      || type == anything_type || type->form == TYPE_VARIABLE
      || type->form == TYPE_RECURSIVE)
    return;
  if (!(type->forms & (FORM (VARIABLE) | FORM (RECURSIVE))))
    found->buckets[found->count++] = landmark_bucket (type->hash);
  else if (type->form != TYPE_PARAMETRIC)
    for (size_t i = 0; i < type->count; i++)
      find_landmarks (found, type->parts[i]);
  else
    {
      found->buckets[found->count++] = head_bucket (type);
      for (SCM rest = type_arguments (type); scm_is_pair (rest);
           rest = SCM_CDR (rest))
        if (is_type (SCM_CAR (rest)))
          find_landmarks (found, from_scm (SCM_CAR (rest)));
    }
}

void
landmark_change (struct filing *filing, struct instance *instance,
                 index_change *change)
{
  struct landmarks found = { .steps = STEP_LIMIT };
  /* A type with no variable may also match by how it is written.  */
  for (size_t i = 0; i < instance->type_count; i++)
    if (instance_predicate_type (instance, i)->forms & FORM (VARIABLE))
      find_landmarks (&found, instance_predicate_type (instance, i));
  if (found.count == 0)
    found.buckets[found.count++] = BUCKET_LANDMARK;

  filing->index = change (filing->index, BUCKET_PATTERNS, instance);
  if (change == index_remove)
    for (size_t i = 0; i < found.count; i++)
      filing->index = change (filing->index, found.buckets[i], instance);
  else
    {
      size_t i = 0;
      while (i + 1 < found.count
             && index_before (filing->index, found.buckets[i], NEWEST))
        i++;
      filing->index = change (filing->index, found.buckets[i], instance);
    }
}

const struct candidates *
landmark_candidates (const struct type *const *types, size_t count,
                     size_t pattern_count)
{
  if (pattern_count <= FEW_PATTERNS)
    return make_candidates (1, BUCKET_PATTERNS);
  SCM parts = SCM_EOL;
  for (size_t i = 0; i < count; i++)
    parts = scm_append_x (scm_list_2 (type_reach (types[i], true), parts));
  struct candidates *candidates
      = make_candidates (2 * (size_t)scm_ilength (parts) + 1, BUCKET_LANDMARK);
  for (; scm_is_pair (parts); parts = SCM_CDR (parts))
    {
      const struct type *part = from_scm (SCM_CAR (parts));
      candidates->buckets[candidates->count++] = landmark_bucket (part->hash);
      if (part->form == TYPE_PARAMETRIC)
        candidates->buckets[candidates->count++] = head_bucket (part);
    }
  return candidates;
}
