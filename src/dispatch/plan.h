/* Plans: how a call with given keys is decided by one table.

   Scheme follows plans, so they are made of pairs and vectors.  A plan is

     a pair                an outcome (outcome.h);
     a variable            no instance here: go on after the table it holds;
     #(test position passed failed search)
                           a step: apply TEST to the argument at POSITION, and
                           go on with the plan in PASSED or FAILED.  That is #f
                           until `%plan-branch!' has been asked for it, so a
                           plan only grows as far as calls have gone.  */

#ifndef GPC_PLAN_H
#define GPC_PLAN_H

#include "dispatch/outcome.h"

/* All that a plan depends on, besides its table and the epoch.  */
struct query
{
  const struct operation *operation;
  /* For `next-instance': the instance to go on from; else NULL.  */
  const struct instance *after;
  /* The values that the table names as literals are their own keys, and COUNT
     more keys follow: of the cars of pairs, or KEY_IGNORED.  */
  bool is_refined;
  /* One key for each argument.  Of a long call, only so many are counted as
     to show that it is longer than any signature.  */
  size_t count;
  const value_key *keys;
};

static inline size_t
query_key_count (const struct query *query)
{
  return query->is_refined ? 2 * query->count : query->count;
}

/* To grow, a plan needs QUERY and its keys; it keeps their block, QUERY_BLOCK.
 */
SCM make_plan (const struct table *table, const struct spec *spec,
               const struct query *query, const void *query_block);

void init_plan (void);
void define_plan_primitives (void);

#endif
