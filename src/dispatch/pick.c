/* Finding instances by type, one at a time.  */

#include "dispatch/pick.h"

#include "dispatch/rank.h"
#include "tables/instantiate.h"

/* How far the search has come.  Each pick keeps a copy to go on with.  */
struct asking
{
  struct walk walk;
  struct signature asked, unfolded;
  unsigned unfoldings;
  bool by_patterns;
  struct layer *layer; /* The last one looked at in this round, or NULL.  */
  SCM waiting; /* What is left of its (instance . bindings), newest first.  */
  SCM taken;   /* The origins of the instances that have been picked.  */
};

static SCM
offered_by (const struct asking *asking, struct layer *layer)
{
  if (asking->by_patterns)
    return is_lone_instance (layer)
               ? SCM_EOL
               : table_matching ((struct table *)layer, &asking->asked,
                                 asking->unfoldings);
  SCM found = SCM_EOL;
  for (SCM rest = layer_declared_for (layer, &asking->unfolded);
       scm_is_pair (rest); rest = SCM_CDR (rest))
    found = scm_acons (SCM_CAR (rest), SCM_BOOL_F, found);
  return scm_reverse_x (found, SCM_EOL);
}

static bool
is_beaten (const struct spec *spec, SCM entry, SCM entries)
{
  for (; scm_is_pair (entries); entries = SCM_CDR (entries))
    if (rank_beats (spec, spec->arity, from_scm (SCM_CAAR (entries)),
                    from_scm (SCM_CAR (entry))))
      return true;
  return false;
}

/* The newest entry that is waiting, and that no other one beats.  */
static SCM
best_waiting (const struct asking *asking)
{
  const struct definition *definition
      = class_definition (asking->walk.top->class);
  if (definition->ranked && asking->by_patterns)
    for (SCM rest = asking->waiting; scm_is_pair (rest); rest = SCM_CDR (rest))
      if (!is_beaten (definition->specs[MEMBERSHIP_INDEX], SCM_CAR (rest),
                      asking->waiting))
        return SCM_CAR (rest);
  return SCM_CAR (asking->waiting);
}

/* Unfold once more, if that can show anything new.  */
static bool
unfold (struct asking *asking)
{
  const size_t count = asking->asked.count;
  const struct type **types
      = allocate ((count + 1) * sizeof (const struct type *));
  bool is_new = false;
  for (size_t i = 0; i < count; i++)
    {
      const struct type *type = asking->unfolded.types[i];
      types[i] = type_unfolded (type);
      /* A pattern may meet such a type further in.  */
      is_new |= types[i] != type
                || (asking->unfoldings == 0
                    && type->forms & (FORM (PARAMETRIC) | FORM (RECURSIVE)));
    }
  asking->unfolded.types = types;
  asking->unfoldings++;
  return is_new;
}

/* Fill WAITING from the next layer that has any.  Returns false at the end.  */
static bool
look_further (struct asking *asking)
{
  while (scm_is_null (asking->waiting))
    {
      asking->layer = asking->layer ? walk_next (&asking->walk, asking->layer)
                                    : walk_first (&asking->walk);
      if (asking->layer)
        asking->waiting = offered_by (asking, asking->layer);
      else if (asking->by_patterns && !unfold (asking))
        return false;
      else
        asking->by_patterns = !asking->by_patterns;
    }
  return true;
}

static struct instance *
instance_of_entry (const struct asking *asking, SCM entry)
{
  struct instance *instance = from_scm (SCM_CAR (entry));
  if (asking->by_patterns)
    {
      instance
          = matched_instance (instance, SCM_CDR (entry), asking->asked.types);
      if (!instance->is_double)
        instance->layer.below = asking->walk.top;
    }
  instance_describe_types (instance);
  return instance;
}

static struct pick *
pick_from (const struct asking *from)
{
  struct asking *asking = allocate (sizeof *asking);
  *asking = *from;
  while (look_further (asking))
    {
      SCM entry = best_waiting (asking);
      asking->waiting = scm_is_eq (entry, SCM_CAR (asking->waiting))
                            ? SCM_CDR (asking->waiting)
                            : scm_delq (entry, asking->waiting);
      SCM origin = to_scm (instance_origin (from_scm (SCM_CAR (entry))));
      if (scm_is_true (scm_memq (origin, asking->taken)))
        continue;
      asking->taken = scm_cons (origin, asking->taken);
      struct pick *pick = allocate (sizeof *pick);
      pick->instance = instance_of_entry (asking, entry);
      pick->rest = asking;
      return pick;
    }
  return NULL;
}

struct pick *
first_pick (const struct walk *walk, const struct signature *signature)
{
  return pick_from (&(struct asking){ *walk, *signature, *signature, 0, false,
                                      NULL, SCM_EOL, SCM_EOL });
}

struct pick *
next_pick (struct pick *pick)
{
  struct pick *next = atomic_load (&pick->next);
  if (next)
    return next;
  /* All threads must get one pick, since it is found again by its instance.  */
  struct pick *new = pick_from (pick->rest);
  return !new || atomic_compare_exchange_strong (&pick->next, &next, new)
             ? new
             : next;
}

bool
picked_alike (const struct pick *a, const struct pick *b)
{
  return a->rest->unfoldings == b->rest->unfoldings
         && a->instance->is_matched == b->instance->is_matched;
}

struct pick *
find_pick (const struct layer *top, const struct instance *instance)
{
  for (const struct layer *layer = top; layer->below; layer = layer->below)
    for (struct pick *pick = layer_pick (layer);
         pick && pick != layer_pick (layer->below); pick = pick->next)
      if (pick->instance == instance)
        return pick;
  return NULL;
}
