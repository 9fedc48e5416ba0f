/* What every walk over types shares: one budget and one memo.

   Types share their parts and may be recursive, so a plain walk can take
   exponential time.  The memo makes most walks polynomial, and the budget ends
   the others within a fraction of a second.  A walk that runs out gives the
   answer that is always safe: not proved, or run the test.  */

#ifndef GPC_PROOF_H
#define GPC_PROOF_H

#include "object.h"

/* In steps along a list.  */
#define PROOF_BUDGET 20000000

struct proof
{
  long work; /* What is left of the budget.  */
  unsigned depth;
  uintptr_t mismatches; /* How often `type_same_in' has failed.  */
  struct fact *facts;   /* Open addressing; NULL until the first.  */
  size_t fact_count, fact_room;
};

#define NEW_PROOF (&(struct proof){ .work = PROOF_BUDGET })

/* Whose a fact is.  */
enum topic
{
  TOPIC_GOAL = 1,
  TOPIC_MATCH,
  TOPIC_OVERLAP,
  TOPIC_SEEN,
  TOPIC_VERDICT,
  TOPIC_SAME /* And all above.  */
};

static inline bool
proof_spend (struct proof *proof, long work)
{
  return (proof->work -= work) > 0;
}

/* Go one call deeper, unless the budget is spent.  Raises out-of-range where
   the thread's stack is too small.  */
bool proof_enter (struct proof *proof);

static inline bool
proof_leave (struct proof *proof, bool result)
{
  proof->depth--;
  return result;
}

/* The slot for what is known of A and B under TOPIC; it starts as NULL.  It may
   move at the next call.  */
const void **proof_memo (struct proof *proof, uintptr_t topic, uintptr_t a,
                         uintptr_t b);

#endif
