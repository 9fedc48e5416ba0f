/* Filing instances, and finding candidates.  */

#include "tables/filing.h"

#include "types/goops.h"
#include "types/record.h"

enum
{
  BUCKET_ANCHOR = BUCKET_FIRST_FREE,
  BUCKET_CAR_ANCHOR,
  BUCKET_LOOSE,
  /* For a search by a later argument: the instances that may run a predicate on
     another one first, or that take it among their rest.  */
  BUCKET_GUARDED,
  BUCKET_NAME,    /* Its type mentions this predicate, type or value.  */
  BUCKET_NAMELESS /* Its type mentions none.  */
};

/* A type that takes more steps to find its anchors is filed as loose.  */
#define ANCHOR_STEP_LIMIT 2000

/* So many instances are always worth a look.  */
#define FEW 32

static uint64_t
bucket (uint64_t sort, size_t variable, uint64_t word)
{
  return mix (mix (mix (0, sort) >> 16, variable) >> 8, word);
}

static uint64_t
anchor_bucket (size_t variable, bool in_car, SCM anchor)
{
  return bucket (in_car ? BUCKET_CAR_ANCHOR : BUCKET_ANCHOR, variable,
                 SCM_UNPACK (anchor));
}

/* Anchors.  */

struct anchors
{
  SCM own, cars;
  int steps;
};

static void
add_anchor (struct anchors *anchors, bool in_car, SCM anchor)
{
  SCM *list = in_car ? &anchors->cars : &anchors->own;
  *list = scm_cons (anchor, *list);
}

/* Whether TYPE refuses what has none of the anchors that this adds, before it
   runs any predicate.  So only a first conjunct counts.  */
static bool
find_anchors (struct anchors *anchors, const struct type *type, bool in_car)
{
  if (!type || type->depth > FEW || --anchors->steps < 0)
    return false;
  switch (type->form)
    {
    case TYPE_RECORD:
    case TYPE_GOOPS:
      add_anchor (anchors, in_car, type->datum);
      return type->form == TYPE_RECORD || goops_has_only_instances (type);
    case TYPE_LITERALS:
      for (SCM rest = type_literals (type); scm_is_pair (rest);
           rest = SCM_CDR (rest))
        add_anchor (anchors, in_car, SCM_CAR (rest));
      return !(type->may & ~LITERAL_KINDS);
    case TYPE_INTERSECTION:
      return type->count > 0 && find_anchors (anchors, type->parts[0], in_car);
    case TYPE_UNION:
    case TYPE_VARIABLE:
    case TYPE_PARAMETRIC:
      for (size_t i = 0; i < type->count; i++)
        if (!find_anchors (anchors, type->parts[i], in_car))
          return false;
      return type->count > 0;
    case TYPE_LIST:
      add_anchor (anchors, false, SCM_EOL);
      add_anchor (anchors, false, SCM_ELISP_NIL);
      return !in_car && find_anchors (anchors, type->parts[0], true);
    case TYPE_PAIR:
      return !in_car && find_anchors (anchors, type->parts[0], true);
    default:
      return false;
    }
}

static void
change_anchors (struct filing *filing, struct instance *instance,
                size_t variable, index_change *change)
{
  struct anchors anchors = { SCM_EOL, SCM_EOL, ANCHOR_STEP_LIMIT };
  if (!find_anchors (&anchors, instance_type (instance, variable), false))
    {
      filing->index = change (filing->index, bucket (BUCKET_LOOSE, variable, 0),
                              instance);
      return;
    }
  for (int in_car = 0; in_car <= 1; in_car++)
    for (SCM rest = in_car ? anchors.cars : anchors.own; scm_is_pair (rest);
         rest = SCM_CDR (rest))
      {
        filing->index = change (
            filing->index, anchor_bucket (variable, in_car, SCM_CAR (rest)),
            instance);
        filing->refined_kinds
            |= in_car ? KIND (PAIR)
                      : value_kinds (SCM_CAR (rest)) & LITERAL_KINDS;
      }
}

/* Names.  */

/* A list of the buckets for what WHOLE mentions, as integers.  */
static SCM
name_buckets (const struct type *whole, size_t variable)
{
  SCM found = SCM_EOL;
  for (SCM parts = type_reach (whole, true); scm_is_pair (parts);
       parts = SCM_CDR (parts))
    {
      const struct type *type = from_scm (SCM_CAR (parts));
      SCM names = type->form == TYPE_LITERALS ? type_literals (type)
                  : type->form == TYPE_MEMBER
                      ? scm_list_1 (SCM_CAR (type->datum))
                  : type->count == 0 && type->form != TYPE_KINDS
                      ? scm_list_1 (type->datum)
                      : SCM_EOL;
      for (; scm_is_pair (names); names = SCM_CDR (names))
        found = scm_cons (
            scm_from_uint32 (bucket (BUCKET_NAME, variable,
                                     scm_ihashv (SCM_CAR (names), UINT32_MAX))
                             >> 32),
            found);
    }
  return found;
}

static void
change_names (struct filing *filing, struct instance *instance, size_t variable,
              index_change *change)
{
  SCM names = name_buckets (instance_type (instance, variable), variable);
  if (scm_is_null (names))
    filing->index = change (filing->index,
                            bucket (BUCKET_NAMELESS, variable, 0), instance);
  for (; scm_is_pair (names); names = SCM_CDR (names))
    filing->index
        = change (filing->index, scm_to_uint32 (SCM_CAR (names)), instance);
}

static bool
is_guarded (const struct instance *instance)
{
  for (size_t i = 0; instance->type_count > 1 && i < instance->type_count; i++)
    if (instance_predicate_type (instance, i)->opaque)
      return true;
  return instance->takes_rest;
}

void
filing_change (struct filing *filing, struct instance *instance,
               index_change *change)
{
  filing->index = change (filing->index, BUCKET_ALL, instance);
  /* Variable 0 even of (f . rest), for a search may go by that alone.  */
  for (size_t i = 0; i == 0 || i < instance_required (instance); i++)
    change_anchors (filing, instance, i, change);
  if (is_guarded (instance))
    filing->index = change (filing->index, BUCKET_GUARDED, instance);
  for (size_t i = 0; filing->by_names && i < instance_required (instance); i++)
    change_names (filing, instance, i, change);
}

/* Candidates.  */

struct candidates *
make_candidates (size_t room, uint64_t first)
{
  struct candidates *candidates
      = allocate (sizeof *candidates + room * sizeof (uint64_t));
  candidates->buckets[candidates->count++] = first;
  return candidates;
}

struct instance *
filing_before (const struct filing *filing, const struct candidates *candidates,
               uint64_t serial)
{
  struct instance *newest = NULL;
  for (size_t i = 0; i < candidates->count; i++)
    {
      struct instance *instance
          = index_before (filing->index, candidates->buckets[i], serial);
      if (instance && (!newest || instance->serial > newest->serial))
        newest = instance;
    }
  return newest;
}

/* They are counted in step, so this takes as long as the fewer are many.  */
static const struct candidates *
fewer (const struct filing *filing, const struct candidates *a,
       const struct candidates *b)
{
  for (uint64_t in_a = NEWEST, in_b = NEWEST;;)
    {
      const struct instance *of_a = filing_before (filing, a, in_a);
      const struct instance *of_b
          = of_a ? filing_before (filing, b, in_b) : NULL;
      if (!of_b)
        return of_a ? b : a;
      in_a = of_a->serial;
      in_b = of_b->serial;
    }
}

/* The anchors that values with KEY have, or #f if KEY does not tell.  */
static SCM
key_anchors (value_key key)
{
  if (key == KEY_IGNORED)
    return SCM_BOOL_F;
  if (key_is_literal (key))
    return scm_list_1 (SCM_PACK (key));
  if (!key_is_struct (key))
    return SCM_EOL;
  SCM vtable = key_vtable (key);
  if (is_record_type (vtable))
    return record_lineage (vtable);
  if (!is_goops_class (vtable))
    return SCM_EOL;
  return goops_is_redefinable (vtable) ? SCM_BOOL_F
                                       : scm_class_precedence_list (vtable);
}

static const struct candidates *
clue_candidates (const struct filing *filing, const struct clue *clue,
                 bool is_refined, bool is_first)
{
  const bool in_car = clue->car != KEY_IGNORED;
  SCM anchors = key_anchors (in_car ? clue->car : clue->key);
  if (scm_is_false (anchors)
      || (!is_refined && key_kinds (clue->key) & filing->refined_kinds))
    return make_candidates (1, BUCKET_ALL);

  struct candidates *candidates
      = make_candidates ((size_t)scm_ilength (anchors) + 2,
                         bucket (BUCKET_LOOSE, clue->variable, 0));
  if (!is_first)
    candidates->buckets[candidates->count++] = BUCKET_GUARDED;
  for (; scm_is_pair (anchors); anchors = SCM_CDR (anchors))
    candidates->buckets[candidates->count++]
        = anchor_bucket (clue->variable, in_car, SCM_CAR (anchors));
  return candidates;
}

const struct candidates *
filing_candidates (const struct filing *filing, const struct clue *clues,
                   size_t count, bool is_refined)
{
  if (count == 0)
    return make_candidates (1, BUCKET_ALL);
  const struct candidates *best
      = clue_candidates (filing, &clues[0], is_refined, true);
  for (size_t i = 1; i < count; i++)
    best = fewer (filing, best,
                  clue_candidates (filing, &clues[i], is_refined, false));
  return best;
}

static bool
has_few (const struct filing *filing)
{
  uint64_t serial = NEWEST;
  for (int count = 0; count <= FEW; count++)
    {
      const struct instance *instance
          = index_before (filing->index, BUCKET_ALL, serial);
      if (!instance)
        return true;
      serial = instance->serial;
    }
  return false;
}

struct peers
{
  const struct filing *filing;
  const struct candidates *fewest;
  size_t variable;
  int steps;
};

/* Each element of a shape narrows it, so an equivalent type mentions some name
   of each, unless kinds say as much.  A union's names may all be idle.  */
static void
narrow_peers (struct peers *peers, const struct type *type)
{
  if (type->may == type->sure || --peers->steps < 0)
    return;
  if (type->form == TYPE_PAIR || type->form == TYPE_LIST
      || type->form == TYPE_VECTOR || type->form == TYPE_VARIABLE
      || type->form == TYPE_PARAMETRIC)
    {
      for (size_t i = 0; i < type->count; i++)
        narrow_peers (peers, type->parts[i]);
      return;
    }
  SCM names = name_buckets (type, peers->variable);
  if (scm_is_null (names))
    return;
  struct candidates *named = make_candidates ((size_t)scm_ilength (names) + 1,
                                              scm_to_uint32 (SCM_CAR (names)));
  for (SCM rest = SCM_CDR (names); scm_is_pair (rest); rest = SCM_CDR (rest))
    named->buckets[named->count++] = scm_to_uint32 (SCM_CAR (rest));
  if (type->count > 0)
    named->buckets[named->count++]
        = bucket (BUCKET_NAMELESS, peers->variable, 0);
  peers->fewest = fewer (peers->filing, peers->fewest, named);
}

const struct candidates *
filing_peers (const struct filing *filing, const struct instance *instance)
{
  struct peers peers = { filing, make_candidates (1, BUCKET_ALL), 0, 0 };
  if (has_few (filing))
    return peers.fewest;
  for (; peers.variable < instance_required (instance); peers.variable++)
    {
      peers.steps = FEW;
      narrow_peers (&peers, instance_type (instance, peers.variable));
    }
  return peers.fewest;
}

bool
filing_names (const struct filing *filing, size_t variable, bool in_car,
              SCM literal)
{
  return index_before (filing->index, anchor_bucket (variable, in_car, literal),
                       NEWEST);
}
