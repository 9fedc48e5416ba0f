/* Making the layers of a `with-instance', and keeping them.  */

#include "dispatch/by-type.h"

#include "dispatch/pick.h"
#include "tables/scope.h"
#include "types/known.h"

static const char who[] = "with-instance";

/* All that its layers depend on.  */
struct request
{
  struct walk walk;
  SCM site, predicates;
  uintptr_t epoch;
};

static struct request
make_request (SCM scope, SCM class, SCM site, SCM predicates)
{
  const uintptr_t epoch = current_epoch ();
  return (struct request){ start_walk (scope_layer (
                               scope, checked_class (class, who), who)),
                           site, predicates, epoch };
}

/* Making.  */

static bool
layer_holds (const struct layer *layer, const struct instance *instance)
{
  return is_lone_instance (layer)
             ? layer == &instance->layer
             : table_holds ((const struct table *)layer, instance);
}

/* TOP and the layers below it, less INSTANCE if one has it.  No local layer is
   left empty, so a recursion that asks at each level piles none up.  */
static struct layer *
layers_without (struct layer *top, struct instance *instance)
{
  struct layer *holder = top;
  while (holder && !layer_holds (holder, instance))
    holder = holder->below;
  if (!holder)
    return top;

  SCM above = SCM_EOL;
  for (; top != holder; top = top->below)
    above = scm_cons (to_scm (top), above);
  const struct table *table = (struct table *)holder;
  top = is_lone_instance (holder) || (holder->below && table->count == 1)
            ? holder->below
            : &table_without (table, instance)->layer;
  for (; scm_is_pair (above); above = SCM_CDR (above))
    {
      struct table *copy
          = table_copy (layer_as_table (from_scm (SCM_CAR (above))));
      copy->layer.below = top;
      top = &copy->layer;
    }
  return top;
}

/* The pick to put just under PICK, or NULL.  Calls that go on by their
   arguments must come from a double or a local instance to what it hides, and
   from one part of a partial instance to the others.  */
static struct pick *
pick_under (const struct definition *definition, struct pick *pick)
{
  const bool is_wrapper = pick->instance->is_double
                          || instance_origin (pick->instance)->layer.below;
  struct pick *next
      = definition_marks_any (definition) && (is_wrapper || definition->partial)
            ? next_pick (pick)
            : NULL;
  return next && (is_wrapper || picked_alike (pick, next)) ? next : NULL;
}

static struct table *
picked_layers (const struct walk *walk, const struct signature *signature)
{
  struct class *class = walk->top->class;
  struct layer *below = walk->top;
  struct table *top = NULL, *last = NULL;
  for (struct pick *pick = first_pick (walk, signature); pick;
       pick = pick_under (class_definition (class), pick))
    {
      /* A generic instance stays where it is, for its methods may ask for it.
       */
      below = layers_without (below, pick->instance);
      struct table *table
          = table_with (make_table (class, below), pick->instance);
      table->pick = pick;
      if (last)
        last->layer.below = &table->layer;
      else
        top = table;
      last = table;
    }
  return top;
}

/* Keeping.  A result is kept with the doubles or the layer that it rests on,
   and so are all that are made on top of it.  So one limit holds for them all,
   and they die with that layer.  A race may lose one, which is made again.  */

#define FIRST_BITS(owner) ((owner)->below ? 3U : 7U)
#define KEPT_PER_BUCKET 4
#define KEPT_LIMIT(class) (512 + 4 * class_table (class)->count)

struct picked_table
{
  struct request request; /* Its predicates are results of quick_type.  */
  uint64_t hash;
  struct table *result;
  const struct picked_table *next;
};

struct picked_tables
{
  unsigned bits;
  _Atomic size_t count;
  _Atomic (const struct picked_table *) buckets[];
};

static struct layer *
owner_of (const struct request *request)
{
  if (request->walk.doubles)
    return request->walk.doubles;
  struct layer *top = request->walk.top;
  return !is_lone_instance (top) && ((struct table *)top)->cached_with
             ? ((struct table *)top)->cached_with
             : top;
}

static uint64_t
request_hash (const struct request *request)
{
  uint64_t hash
      = mix ((uintptr_t)request->walk.top, SCM_UNPACK (request->site) << 8);
  for (SCM rest = request->predicates; scm_is_pair (rest);
       rest = SCM_CDR (rest))
    {
      SCM type = quick_type (SCM_CAR (rest), who);
      hash = mix (hash >> 7, is_type (type)
                                 ? ((struct type *)from_scm (type))->hash
                                 : SCM_UNPACK (type));
    }
  return hash;
}

static bool
same_predicates (SCM kept, SCM asked)
{
  for (; scm_is_pair (kept) && scm_is_pair (asked);
       kept = SCM_CDR (kept), asked = SCM_CDR (asked))
    {
      SCM old = SCM_CAR (kept), new = quick_type (SCM_CAR (asked), who);
      if (!scm_is_eq (old, new)
          && !(is_type (old) && is_type (new)
               && type_same (from_scm (old), from_scm (new))))
        return false;
    }
  return scm_is_eq (kept, asked);
}

/* OWNER's tables, with room for one more.  When they are full they start anew,
   and larger up to the limit.  */
static struct picked_tables *
with_room (struct layer *owner)
{
  struct annex *annex = layer_own_annex (owner);
  struct picked_tables *kept = annex->picked;
  unsigned bits = FIRST_BITS (owner);
  if (kept)
    {
      const size_t room = (size_t)KEPT_PER_BUCKET << kept->bits;
      if (++kept->count <= room + 64)
        return kept;
      bits = kept->bits + (room < KEPT_LIMIT (owner->class));
    }
  kept = allocate (sizeof *kept + (sizeof kept->buckets[0] << bits));
  kept->bits = bits;
  annex->picked = kept;
  return kept;
}

static void
keep (const struct request *request, struct table *result)
{
  result->cached_with = owner_of (request);
  struct picked_tables *kept = with_room (result->cached_with);
  SCM types = SCM_EOL;
  for (SCM rest = request->predicates; scm_is_pair (rest);
       rest = SCM_CDR (rest))
    types = scm_cons (quick_type (SCM_CAR (rest), who), types);
  struct picked_table *new = allocate (sizeof *new);
  const uint64_t hash = request_hash (request);
  const size_t i = hash >> (64 - kept->bits);
  *new = (struct picked_table){ *request, hash, result, kept->buckets[i] };
  new->request.predicates = scm_reverse_x (types, SCM_EOL);
  kept->buckets[i] = new;
}

/* Primitives.  */

/* What `%pick' has returned for the same arguments, or #f.  */
static SCM
picked (SCM scope, SCM class, SCM site, SCM predicates)
{
  const struct request request = make_request (scope, class, site, predicates);
  const struct picked_tables *kept = layer_annex (owner_of (&request))->picked;
  if (!kept)
    return SCM_BOOL_F;
  const uint64_t hash = request_hash (&request);
  for (const struct picked_table *old
       = kept->buckets[hash >> (64 - kept->bits)];
       old; old = old->next)
    if (old->hash == hash && old->request.walk.top == request.walk.top
        && old->request.walk.doubles == request.walk.doubles
        && old->request.epoch == request.epoch
        && scm_is_eq (old->request.site, site)
        && same_predicates (old->request.predicates, predicates))
      return to_scm (old->result);
  return SCM_BOOL_F;
}

/* The layers of CLASS in SCOPE, with the instance for PREDICATES in a new one
   on top; or #f if there is none.  PLACED is SITE, with its module.  */
static SCM
pick_primitive (SCM scope, SCM class, SCM site, SCM predicates, SCM placed)
{
  const struct request request = make_request (scope, class, site, predicates);
  if (request.walk.top->class->is_overload)
    wrong_type (who, "a class that is no overload", class);
  const struct signature signature
      = checked_signature (request.walk.top->class, predicates, placed, who);
  struct table *result = picked_layers (&request.walk, &signature);
  if (!result)
    return SCM_BOOL_F;
  keep (&request, result);
  return to_scm (result);
}

void
define_by_type_primitives (void)
{
  define_primitive ("%picked", 4, 0, picked);
  define_primitive ("%pick", 5, 0, pick_primitive);
}
