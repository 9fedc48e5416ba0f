/* The general way of a call: down the layers of its scope, and through each
   table's cache.  */

#ifndef GPC_SEARCH_H
#define GPC_SEARCH_H

#include "tables/class.h"
#include "types/verdict.h"

/* A primitive takes so many of a call's arguments directly, or else a list.  */
#define DIRECT_LIMIT 7

struct call
{
  struct operation *operation;
  const SCM *arguments;
  size_t count;
};

struct choice
{
  SCM plan;   /* Or a lone instance whose predicates are still to be run.  */
  SCM callee; /* #f for the operation's own driver.  */
};

/* Go down the layers to the first that may have an instance for CALL.  Unless
   PAST is NULL, start after that instance or table.  */
struct choice search (const struct call *call, SCM scope,
                      const struct layer *past);

/* What the keys of CALL say of a lone INSTANCE.  VERDICT_TEST stands for any
   test still to run.  */
static ALWAYS_INLINE enum verdict
lone_verdict (const struct instance *instance, const struct spec *spec,
              const struct call *call)
{
  enum verdict so_far = VERDICT_YES;
  for (size_t i = 0; i < spec->arity; i++)
    if (spec->variables[i] != UNMARKED)
      switch (quick_verdict (instance->parts[spec->variables[i]],
                             key_of (call->arguments[i])))
        {
        case VERDICT_NO:
          return VERDICT_NO;
        case VERDICT_RUN:
          return VERDICT_TEST;
        case VERDICT_TEST:
          so_far = VERDICT_TEST;
          break;
        case VERDICT_YES:
          break;
        }
  return so_far;
}

#endif
