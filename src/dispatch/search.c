/* Searching layers and tables.  */

#include "dispatch/search.h"

#include "dispatch/early.h"
#include "dispatch/pick.h"
#include "dispatch/probe.h"
#include "dispatch/refine.h"
#include "dispatch/shortcut.h"
#include "tables/scope.h"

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
  const size_t variable = spec_variable (spec, position);
  return variable != UNMARKED && table_tests (table, variable);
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
    answer->callee = from_scm (SCM_CAR (answer->plan));
  else if (!SCM_VARIABLEP (answer->plan))
    answer->callee = from_scm (scm_call_2 (
        spec->operation->make_driver, to_scm (spec->operation), answer->plan));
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
  const struct answer *answer = cache_find (table_cache (table), query);
  return answer ? answer : compute_answer (table, spec, query, epoch);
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
      /* A call of one argument is looked up by its key, tested or not.  */
      keys[i] = count == 1 || is_tested (table, spec, i)
                    ? key_of (call->arguments[i])
                    : KEY_IGNORED;
      query.is_refined |= can_refine (table, keys[i]);
    }

  if (!query.is_refined)
    {
      const struct answer *answer = find_answer (table, spec, &query, epoch);
      if (!after && count > 0 && count <= SHORTCUT_ARGUMENTS && answer->callee
          && !needs_search (table))
        prepare_shortcut (table, spec, answer, epoch);
      return answer;
    }

  refine (table, NULL, call->arguments, keys, count);
  const struct answer *answer = cache_find (table_cache (table), &query);
  if (answer)
    return answer;
  refine (table, spec, call->arguments, keys, count);
  return find_answer (table, spec, &query, epoch);
}

/* Layers.  */

/* The arguments say nothing of where such a call goes on to; the types do.  */
static struct choice
go_on_by_type (const struct spec *spec, struct pick *pick)
{
  const struct pick *next = next_pick (pick);
  return (struct choice){ next ? to_scm (next->instance)
                               : unmatched_outcome (spec, pick->instance),
                          SCM_BOOL_F };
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

  const struct walk walk
      = start_walk (scope_layer (scope, call->operation->class, "%choose"));
  const struct instance *after
      = past && is_lone_instance (past) ? (const struct instance *)past : NULL;
  struct pick *pick
      = after && !spec_marks_any (spec) ? find_pick (walk.top, after) : NULL;
  if (pick)
    return go_on_by_type (spec, pick);

  for (struct layer *layer = after  ? walk_resume (&walk, &after)
                             : past ? walk_next (&walk, past)
                                    : walk_first (&walk);
       layer; layer = walk_next (&walk, layer), after = NULL)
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
        if (answer->callee)
          return (struct choice){ answer->plan, to_scm (answer->callee) };
      }
  return failure (FAILURE_NO_INSTANCE);
}
