/* Promoting instances, and keeping the results.  */

#include "tables/promote.h"

#include "tables/doubles.h"
#include "tables/instantiate.h"
#include "types/known.h"

static const char who[] = "with-instance";

/* All that a promotion depends on.  */
struct request
{
  struct layer *top, *doubles;
  SCM site, predicates;
  uintptr_t epoch;
};

static struct request
make_request (SCM scope, SCM object, SCM site, SCM predicates)
{
  const struct class *class = checked_class (object, who);
  const uintptr_t epoch = current_epoch ();
  return (struct request){ scope_layer (scope, class, who),
                           class_doubles (class), site, predicates, epoch };
}

/* Promoting.  */

/* LAYER and those below it, less INSTANCE, which HOLDER has.  No local layer is
   left empty, so a recursion that promotes at each level piles none up.  */
static struct layer *
layers_without (struct layer *layer, struct layer *holder,
                struct instance *instance)
{
  SCM above = SCM_EOL;
  for (; layer != holder; layer = layer->below)
    above = scm_cons (to_scm (layer), above);

  const struct table *table = (struct table *)holder;
  layer = is_lone_instance (holder) || (holder->below && table->count == 1)
              ? holder->below
              : &table_without (table, instance)->layer;
  for (; scm_is_pair (above); above = SCM_CDR (above))
    {
      struct table *copy
          = table_copy (layer_as_table (from_scm (SCM_CAR (above))));
      copy->layer.below = layer;
      layer = &copy->layer;
    }
  return layer;
}

struct found
{
  struct instance *instance; /* Or NULL.  */
  struct layer *holder;
  bool was_matched;
};

/* The instance for SIGNATURE, in a search from TOP that has come to FIRST.  */
static struct found
find (struct layer *top, struct layer *first, const struct signature *signature)
{
  for (struct layer *layer = first; layer; layer = layer_next (top, layer))
    {
      SCM declared = layer_declared_for (layer, signature);
      if (scm_is_pair (declared))
        return (struct found){ from_scm (SCM_CAR (declared)), layer, false };
    }
  for (struct layer *layer = first; layer; layer = layer_next (top, layer))
    {
      SCM bindings = SCM_EOL;
      const struct instance *generic
          = is_lone_instance (layer)
                ? NULL
                : table_matching ((struct table *)layer, signature, &bindings);
      if (generic)
        return (struct found){
          matched_instance (generic, bindings, signature->types), layer, true
        };
    }
  return (struct found){ NULL, NULL, false };
}

/* A search by the arguments would not find what the double in HOLDER hides, if
   it is the result that is overloaded.  */
static struct table *
hidden_under (struct layer *top, struct layer *holder,
              const struct signature *signature)
{
  if (!layer_has_doubles (holder))
    return is_lone_instance (holder) ? NULL : ((struct table *)holder)->hidden;
  const struct found next = find (top, layer_next (top, holder), signature);
  if (!next.instance)
    return NULL;
  struct table *table
      = table_with (make_table (top->class, holder), next.instance);
  table->hidden = hidden_under (top, next.holder, signature);
  return table;
}

static struct table *
promoted_table (struct layer *top, const struct signature *signature)
{
  const struct found found = find (top, enter_layer (top), signature);
  if (!found.instance)
    return NULL;
  instance_describe_types (found.instance);
  if (found.was_matched && !found.instance->is_double)
    found.instance->layer.below = top;
  /* A generic instance stays where it is, for its methods may ask for it.  */
  struct layer *below
      = found.was_matched || layer_has_doubles (found.holder)
            ? top
            : layers_without (top, found.holder, found.instance);
  struct table *table
      = table_with (make_table (top->class, below), found.instance);
  table->hidden = hidden_under (top, found.holder, signature);
  return table;
}

/* Keeping.  A promotion is kept with the doubles or the layer that it rests on,
   and so are all that are made on top of it.  So one limit holds for them all,
   and they die with that layer.  A race may lose one, which is made again.  */

#define BUCKET_BITS(keeper) ((keeper)->below ? 3 : 7)
#define KEPT_PER_BUCKET 4

struct promotion
{
  struct request request; /* Its predicates are results of quick_type.  */
  uint64_t hash;
  struct table *result;
  const struct promotion *next;
};

struct promotions
{
  _Atomic size_t count;
  _Atomic (const struct promotion *) buckets[];
};

static struct layer *
keeper_of (const struct request *request)
{
  if (request->doubles)
    return request->doubles;
  struct layer *top = request->top;
  return !is_lone_instance (top) && ((struct table *)top)->keeper
             ? ((struct table *)top)->keeper
             : top;
}

static struct promotions *
kept_promotions (const struct layer *keeper)
{
  for (const struct memo *memo = layer_memos (keeper); memo; memo = memo->next)
    if (scm_is_eq (memo->key, SCM_BOOL_T))
      return from_scm (memo->value);
  return NULL;
}

static uint64_t
request_hash (const struct request *request)
{
  uint64_t hash
      = mix ((uintptr_t)request->top, SCM_UNPACK (request->site) << 8);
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

static void
keep (const struct request *request, struct table *result)
{
  struct layer *keeper = keeper_of (request);
  const size_t size = (size_t)1 << BUCKET_BITS (keeper);
  struct promotions *kept = kept_promotions (keeper);
  if (!kept)
    {
      kept = allocate (sizeof *kept + size * sizeof kept->buckets[0]);
      layer_remember (keeper, SCM_BOOL_T, to_scm (kept));
    }
  if (++kept->count > KEPT_PER_BUCKET * size + 64)
    {
      kept->count = 0;
      for (size_t i = 0; i < size; i++)
        kept->buckets[i] = NULL;
    }

  SCM types = SCM_EOL;
  for (SCM rest = request->predicates; scm_is_pair (rest);
       rest = SCM_CDR (rest))
    types = scm_cons (quick_type (SCM_CAR (rest), who), types);
  struct promotion *promotion = allocate (sizeof *promotion);
  const uint64_t hash = request_hash (request);
  const size_t i = hash >> (64 - BUCKET_BITS (keeper));
  *promotion = (struct promotion){ *request, hash, result, kept->buckets[i] };
  promotion->request.predicates = scm_reverse_x (types, SCM_EOL);
  result->keeper = keeper;
  kept->buckets[i] = promotion;
}

/* Primitives.  */

/* What `%promote' has returned for the same arguments, or #f.  */
static SCM
promoted (SCM scope, SCM class, SCM site, SCM predicates)
{
  const struct request request = make_request (scope, class, site, predicates);
  const struct layer *keeper = keeper_of (&request);
  const struct promotions *kept = kept_promotions (keeper);
  if (!kept)
    return SCM_BOOL_F;
  const uint64_t hash = request_hash (&request);
  for (const struct promotion *old
       = kept->buckets[hash >> (64 - BUCKET_BITS (keeper))];
       old; old = old->next)
    if (old->hash == hash && old->request.top == request.top
        && old->request.doubles == request.doubles
        && old->request.epoch == request.epoch
        && scm_is_eq (old->request.site, site)
        && same_predicates (old->request.predicates, predicates))
      return to_scm (old->result);
  return SCM_BOOL_F;
}

/* The layers of CLASS in SCOPE, with the instance for PREDICATES in a new one
   on top; or #f if there is none.  PLACED is SITE, with its module.  */
static SCM
promote (SCM scope, SCM class, SCM site, SCM predicates, SCM placed)
{
  const struct request request = make_request (scope, class, site, predicates);
  if (request.top->class->is_overload)
    wrong_type (who, "a class that is no overload", class);
  const struct signature signature
      = checked_signature (request.top->class, predicates, placed, who);
  struct table *result = promoted_table (request.top, &signature);
  if (!result)
    return SCM_BOOL_F;
  keep (&request, result);
  return to_scm (result);
}

static SCM
origin_of (const struct instance *instance)
{
  return instance->is_matched ? instance_source (instance) : to_scm (instance);
}

/* The list of the instances above INSTANCE in SCOPE that were matched from it,
   or from the same generic one.  */
static SCM
stand_ins (SCM scope, const struct instance *instance)
{
  SCM chosen = to_scm (instance);
  SCM found = SCM_EOL;
  if (!(instance->is_generic || instance->is_matched))
    return found;
  for (struct layer *layer = scope_layer (scope, instance->layer.class, who);
       layer->below; layer = layer->below)
    for (SCM rest = layer_instances (layer); scm_is_pair (rest);
         rest = SCM_CDR (rest))
      if (scm_is_eq (SCM_CAR (rest), chosen))
        return found;
      else if (scm_is_eq (origin_of (from_scm (SCM_CAR (rest))),
                          origin_of (instance)))
        found = scm_cons (SCM_CAR (rest), found);
  return found;
}

/* What `next-instance' calls for OUTCOME, or #f.  */
static SCM
next_method (SCM operation, SCM scope, SCM outcome)
{
  const struct spec *spec = operation_spec (checked_operation (operation, who));
  SCM chosen = scm_is_pair (outcome) ? SCM_CDR (outcome) : outcome;
  SCM method = scm_is_pair (outcome)
                   ? SCM_CAR (outcome)
                   : instance_method (checked_instance (outcome, who), spec);
  if (scm_is_false (method) || scm_is_false (chosen))
    return method;
  SCM others = stand_ins (scope, checked_instance (chosen, who));
  return scm_is_null (others)
             ? method
             : scm_call_4 (scheme_procedure ("types generic", "unless-taken"),
                           operation, chosen, others, method);
}

void
define_promote_primitives (void)
{
  define_primitive ("%next-method", 3, 0, next_method);
  define_primitive ("%promoted", 4, 0, promoted);
  define_primitive ("%promote", 5, 0, promote);
}
