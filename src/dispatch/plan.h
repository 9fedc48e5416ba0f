/* Plans: how a call with given keys is decided by one table.

   Scheme follows plans, so they are made of pairs and vectors.  A plan is

     a pair                an outcome (outcome.h);
     a variable            no instance here: go on with the layer it holds;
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
  /* The values that the table names as literals are their own keys.  */
  bool by_literals;
  /* One key for each argument.  Of a long call, only so many are counted as
     to show that it is longer than any signature.  */
  size_t count;
  const value_key *keys;
};

/* QUERY and its keys must stay as they are.  */
SCM make_plan (const struct table *table, const struct spec *spec,
               const struct query *query);

void init_plan (void);
void define_plan_primitives (void);

#endif
