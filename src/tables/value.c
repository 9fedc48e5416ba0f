/* A value is a procedure over a snapshot, and is kept as a pair of the two.
   Each operation and qualified function has a box, a Guile variable, for the
   pair over the current top level.  Any other pair is a memo of a layer that
   is local or outdated, so that it dies with that layer.  */

#include "tables/value.h"

#include "tables/scope.h"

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
keeper_of (SCM snapshot)
{
  struct layer *keeper = NULL;
  for (size_t i = 0; i < front_count (snapshot); i++)
    {
      struct layer *layer = front_at (snapshot, i);
      if (layer->below)
        return layer;
      if (!keeper && layer != &class_table (layer->class)->layer)
        keeper = layer;
    }
  return keeper;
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
  const struct layer *keeper = keeper_of (snapshot);
  for (const struct memo *memo = keeper ? layer_memos (keeper) : NULL; memo;
       memo = memo->next)
    if (scm_is_eq (memo->key, box) && is_for (memo->value, snapshot))
      return SCM_CDR (memo->value);
  return SCM_BOOL_F;
}

/* Returns PROCEDURE, or the one that another thread has just kept.  */
static SCM
keep_value_x (SCM box, SCM snapshot, SCM procedure)
{
  SCM *slot = checked_box (box, snapshot, "%keep-value!");
  SCM kept = scm_cons (snapshot, procedure);
  struct layer *keeper = keeper_of (snapshot);
  if (keeper)
    {
      layer_remember (keeper, box, kept);
      return procedure;
    }
  SCM old = __atomic_load_n (slot, __ATOMIC_ACQUIRE);
  while (!is_for (old, snapshot))
    if (__atomic_compare_exchange_n (slot, &old, kept, false, __ATOMIC_ACQ_REL,
                                     __ATOMIC_ACQUIRE))
      return procedure;
  return SCM_CDR (old);
}

void
define_value_primitives (void)
{
  define_primitive ("%kept-value", 2, 0, kept_value);
  define_primitive ("%keep-value!", 3, 0, keep_value_x);
}
