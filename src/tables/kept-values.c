/* A value is a procedure over a snapshot.  Each operation and qualified
   function has a box, a Guile variable, for a pair of the current top level and
   the value over that.  Any other value is kept with a layer that is local or
   outdated, so that it dies with that layer.  */

#include "tables/kept-values.h"

#include "tables/scope.h"

/* A local layer lists so many values.  Others are held weakly, as the rest of
   their snapshots may come and go.  */
#define LISTED_VALUE_LIMIT 8

struct kept_value
{
  SCM box, pair;
  size_t count; /* Of this one and those that follow.  */
  const struct kept_value *next;
};

static bool
is_for (SCM kept, SCM snapshot)
{
  if (!scm_is_pair (kept))
    return false;
  SCM scope = checked_scope (SCM_CAR (kept), "%kept-value");
  if (front_count (scope) != front_count (snapshot))
    return false;
  for (size_t i = 0; i < front_count (snapshot); i++)
    if (front_at (scope, i) != front_at (snapshot, i))
      return false;
  return true;
}

/* The layer that keeps the values over SNAPSHOT; NULL for their boxes.  */
static struct layer *
owner_of (SCM snapshot)
{
  struct layer *outdated = NULL;
  for (size_t i = 0; i < front_count (snapshot); i++)
    {
      struct layer *layer = front_at (snapshot, i);
      if (layer->below)
        return layer;
      if (!outdated && layer != &class_table (layer->class)->layer)
        outdated = layer;
    }
  return outdated;
}

/* Guile hashes a list by its start, and a box or a layer only by its type.  */
static SCM
weak_key (SCM box, SCM snapshot)
{
  uint64_t hash = mix (0, SCM_UNPACK (box));
  SCM fronts = SCM_EOL;
  for (size_t i = 0; i < front_count (snapshot); i++)
    {
      hash = mix (hash >> 7, (uintptr_t)front_at (snapshot, i));
      fronts = scm_cons (to_scm (front_at (snapshot, i)), fronts);
    }
  return scm_cons2 (scm_from_uint32 (hash >> 40), box, fronts);
}

static SCM
value_in (const struct annex *annex, const struct kept_value *listed, SCM box,
          SCM snapshot)
{
  for (; listed; listed = listed->next)
    if (scm_is_eq (listed->box, box) && is_for (listed->pair, snapshot))
      return SCM_CDR (listed->pair);
  void *more = annex->more_values;
  return more ? scm_hash_ref (to_scm (more), weak_key (box, snapshot),
                              SCM_BOOL_F)
              : SCM_BOOL_F;
}

static SCM
keep_weakly (struct annex *annex, SCM key, SCM procedure)
{
  void *none = NULL;
  if (!annex->more_values)
    atomic_compare_exchange_strong (
        &annex->more_values, &none,
        from_scm (scm_make_weak_value_hash_table (SCM_UNDEFINED)));
  scm_hash_set_x (to_scm (annex->more_values), key, procedure);
  return procedure;
}

static SCM
keep_in_layer (struct layer *owner, SCM box, SCM snapshot, SCM procedure)
{
  struct annex *annex = layer_own_annex (owner);
  struct kept_value *new = allocate (sizeof *new);
  *new = (struct kept_value){ box, scm_cons (snapshot, procedure), 0,
                              annex->values };
  do
    {
      SCM other = value_in (annex, new->next, box, snapshot);
      if (scm_is_true (other))
        return other;
      new->count = new->next ? new->next->count + 1 : 1;
      if (!owner->below || new->count > LISTED_VALUE_LIMIT)
        return keep_weakly (annex, weak_key (box, snapshot), procedure);
    }
  while (!atomic_compare_exchange_strong (&annex->values, &new->next, new));
  return procedure;
}

static SCM *
checked_box (SCM box, SCM snapshot, const char *who)
{
  checked_scope (snapshot, who);
  if (!SCM_VARIABLEP (box))
    wrong_type (who, "a variable", box);
  return SCM_VARIABLE_LOC (box);
}

/* The procedure that was kept for BOX over SNAPSHOT, or #f.  */
static SCM
kept_value (SCM box, SCM snapshot)
{
  SCM kept = __atomic_load_n (checked_box (box, snapshot, "%kept-value"),
                              __ATOMIC_ACQUIRE);
  if (is_for (kept, snapshot))
    return SCM_CDR (kept);
  const struct layer *owner = owner_of (snapshot);
  if (!owner)
    return SCM_BOOL_F;
  const struct annex *annex = layer_annex (owner);
  return value_in (annex, annex->values, box, snapshot);
}

/* Returns PROCEDURE, or the one that another thread has just kept.  */
static SCM
keep_value_x (SCM box, SCM snapshot, SCM procedure)
{
  SCM *slot = checked_box (box, snapshot, "%keep-value!");
  struct layer *owner = owner_of (snapshot);
  if (owner)
    return keep_in_layer (owner, box, snapshot, procedure);
  SCM kept = scm_cons (snapshot, procedure);
  SCM old = __atomic_load_n (slot, __ATOMIC_ACQUIRE);
  while (!is_for (old, snapshot))
    if (__atomic_compare_exchange_n (slot, &old, kept, false, __ATOMIC_ACQ_REL,
                                     __ATOMIC_ACQUIRE))
      return procedure;
  return SCM_CDR (old);
}

void
define_kept_values_primitives (void)
{
  define_primitive ("%kept-value", 2, 0, kept_value);
  define_primitive ("%keep-value!", 3, 0, keep_value_x);
}
