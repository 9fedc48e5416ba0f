/* Searching layers and tables.  */

#include "dispatch/search.h"

#include "dispatch/early.h"
#include "dispatch/probe.h"
#include "dispatch/shortcut.h"
#include "tables/doubles.h"

/* Calls that go further than this beyond every signature are not cached.  */
#define CACHED_REST_LIMIT 32

/* Tables.  */

static size_t
key_count (const struct table *table, const struct spec *spec, size_t count)
{
  if (table->types_rest)
    return count;
  size_t wanted = spec->role == SPEC_OVERLOAD ? table->widest + 1 : spec->arity;
  wanted = wanted > SHORTCUT_ARGUMENTS ? wanted : SHORTCUT_ARGUMENTS;
  return count < wanted ? count : wanted;
}

static bool
is_tested (const struct table *table, const struct spec *spec, size_t position)
{
  return spec->role == SPEC_OVERLOAD
             ? table->types_rest || position < table->widest
             : spec_variable (spec, position) != UNMARKED;
}

static bool
can_refine (const struct table *table, value_key key)
{
  return table->filing.refined_kinds && key != KEY_IGNORED
         && key_kinds (key) & table->filing.refined_kinds;
}

/* Whether calls must come here each time, and so no note may be left.  */
static bool
needs_search (const struct table *table)
{
  const struct class *class = table->layer.class;
  return table != class_table (class) || class_had_doubles (class);
}

static NOINLINE const struct answer *
compute_answer (struct table *table, const struct spec *spec,
                const struct query *query, uintptr_t epoch)
{
  struct answer *answer = make_answer (query);
  answer->plan = make_plan (table, spec, &answer->query, answer);
  if (scm_is_pair (answer->plan) && scm_is_true (SCM_CAR (answer->plan)))
    answer->callee = SCM_CAR (answer->plan);
  else if (!SCM_VARIABLEP (answer->plan))
    answer->callee = scm_call_2 (spec->operation->make_driver,
                                 to_scm (spec->operation), answer->plan);
  if (!query->after && scm_is_pair (answer->plan) && !needs_search (table)
      && scm_is_false (operation_hook (spec->operation)))
    {
      early_raise_flags (table, spec, SCM_CDR (answer->plan), epoch);
      probe_add (table, spec, query, epoch);
    }
  if (query->count <= table->widest + spec->arity + CACHED_REST_LIMIT)
    cache_add (table, answer, epoch);
  return answer;
}

static ALWAYS_INLINE const struct answer *
find_answer (struct table *table, const struct spec *spec,
             const struct query *query, uintptr_t epoch)
{
  const struct slot *slot = cache_find (table_cache (table), query);
  return slot ? slot->answer : compute_answer (table, spec, query, epoch);
}

static void
prepare_shortcut (const struct table *table, const struct spec *spec,
                  const struct answer *answer, uintptr_t epoch)
{
  unsigned untested = 0;
  for (size_t i = 0; i < SHORTCUT_ARGUMENTS; i++)
    untested |= (unsigned)!is_tested (table, spec, i) << i;
  shortcut_add (spec->operation, table, epoch, untested, answer);
}

/* Only literals that the table names get answers of their own.  So unless
   CHECK, this makes keys that are just worth looking for.  */
static ALWAYS_INLINE void
refine (const struct table *table, const struct spec *spec,
        const struct call *call, value_key *keys, size_t count, bool check)
{
  for (size_t i = 0; i < count; i++)
    {
      keys[count + i] = KEY_IGNORED;
      if (!can_refine (table, keys[i]))
        continue;
      const bool in_car = keys[i] == KEY_PAIR;
      SCM value = in_car ? SCM_CAR (call->arguments[i]) : call->arguments[i];
      const value_key key = key_of (value);
      keys[in_car ? count + i : i]
          = !key_is_struct (key) && key_kinds (key) & LITERAL_KINDS
                    && (!check
                        || filing_names (&table->filing,
                                         spec_variable (spec, i), in_car,
                                         value))
                ? SCM_UNPACK (value)
                : key;
    }
}

static const struct answer *
table_answer (struct table *table, const struct spec *spec,
              const struct call *call, const struct instance *after,
              uintptr_t epoch)
{
  const size_t count = key_count (table, spec, call->count);
  value_key few_keys[2 * DIRECT_LIMIT];
  value_key *keys
      = count <= DIRECT_LIMIT ? few_keys : allocate (2 * count * sizeof *keys);
  struct query query = { call->operation, after, false, count, keys };
  for (size_t i = 0; i < count; i++)
    {
      keys[i] = is_tested (table, spec, i) ? key_of (call->arguments[i])
                                           : KEY_IGNORED;
      query.is_refined |= can_refine (table, keys[i]);
    }

  if (!query.is_refined)
    {
      const struct answer *answer = find_answer (table, spec, &query, epoch);
      if (!after && count > 0 && count <= SHORTCUT_ARGUMENTS
          && scm_is_true (answer->callee) && !needs_search (table))
        prepare_shortcut (table, spec, answer, epoch);
      return answer;
    }

  refine (table, spec, call, keys, count, false);
  const struct slot *slot = cache_find (table_cache (table), &query);
  if (slot)
    return slot->answer;
  refine (table, spec, call, keys, count, true);
  return find_answer (table, spec, &query, epoch);
}

/* Layers.  */

/* What the double INSTANCE hides from a `with-instance', or NULL.  */
static struct table *
hidden_by (struct layer *top, const struct instance *instance)
{
  for (struct layer *layer = top; layer->below; layer = layer->below)
    for (struct table *table = (struct table *)layer;
         !is_lone_instance (layer) && table->hidden; table = table->hidden)
      if (table_holds (table, instance))
        return table->hidden;
  return NULL;
}

/* Where `next-instance' goes on from *AFTER.  It stays set only if it is in
   the layer returned, or was until it was removed.  */
static struct layer *
layer_after (struct layer *top, const struct instance **after)
{
  const struct instance *instance = *after;
  struct table *hidden = instance->is_double ? hidden_by (top, instance) : NULL;
  if (hidden)
    {
      *after = NULL;
      return &hidden->layer;
    }
  struct layer *layer = instance->is_double ? class_doubles (top->class) : top;
  for (; layer && layer->below; layer = layer->below)
    if (layer == &instance->layer)
      break;
    else if (!is_lone_instance (layer)
             && table_holds ((struct table *)layer, instance))
      return layer;
  if (!instance->layer.below)
    return layer;
  *after = NULL;
  return layer_next (top, &instance->layer);
}

static struct choice
failure (enum failure why)
{
  return (struct choice){ failure_outcome (why), SCM_BOOL_F };
}

struct choice
search (const struct call *call, SCM scope, const struct layer *past)
{
  const uintptr_t epoch = current_epoch ();
  const struct spec *spec = operation_spec (call->operation);
  if (SCM_UNLIKELY (spec->role == SPEC_GONE))
    return failure (FAILURE_OPERATION_GONE);
  if (SCM_UNLIKELY (call->count < spec->arity))
    return failure (FAILURE_TOO_FEW_ARGUMENTS);

  struct layer *top = scope_layer (scope, call->operation->class, "%choose");
  const struct instance *after
      = past && is_lone_instance (past) ? (const struct instance *)past : NULL;
  for (struct layer *layer = after  ? layer_after (top, &after)
                             : past ? layer_next (top, past)
                                    : enter_layer (top);
       layer; layer = layer_next (top, layer), after = NULL)
    if (is_lone_instance (layer))
      {
        struct instance *instance = (struct instance *)layer;
        const enum verdict verdict = lone_verdict (instance, spec, call);
        if (verdict != VERDICT_NO)
          return (struct choice){ to_scm (instance),
                                  verdict == VERDICT_YES
                                      ? instance_method (instance, spec)
                                      : SCM_BOOL_F };
      }
    else
      {
        const struct answer *answer
            = table_answer ((struct table *)layer, spec, call, after, epoch);
        if (scm_is_true (answer->callee))
          return (struct choice){ answer->plan, answer->callee };
      }
  return failure (FAILURE_NO_INSTANCE);
}
