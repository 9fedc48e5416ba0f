/* An operation's front: the callees for the first few kinds of short call,
   searched in order before any hashing.

   Where types are mixed, the processor has to guess where a call goes.  It
   guesses a row of comparisons far better than the jump to a method found by
   hashing, and learns sooner when it was wrong.  With many types the row is
   given up, and the front only leads to the cache.

   A front is immutable, and holds for one table and epoch.  A race may lose an
   entry, which is then added again.  */

#ifndef GPC_FRONT_H
#define GPC_FRONT_H

#include "cache.h"

#define FRONT_LIMIT 16

/* The second key of a call with one argument; no value has it.  */
#define NO_KEY 0

struct front_entry
{
  scm_t_bits digest;
  value_key second;
  SCM callee;
  value_key first; /* Implied by the digest, but keeps its vtable alive.  */
};

struct front
{
  const struct table *table;
  uintptr_t epoch;
  const struct cache *cache; /* TABLE's, once the row is given up; else NULL.  */
  size_t count;
  struct front_entry entries[];
};

static inline scm_t_bits
front_digest (value_key first, value_key second)
{
  return first + 2 * second;
}

/* The entry for a call with these keys, or NULL.  */
static ALWAYS_INLINE const struct front_entry *
front_find (const struct front *front, value_key first, value_key second)
{
  const scm_t_bits digest = front_digest (first, second);
  /* Each comparison gets a branch of its own to be predicted by.  */
#pragma GCC unroll 16
  for (size_t i = 0; i < FRONT_LIMIT; i++)
    {
      if (i == front->count)
        break;
      if (front->entries[i].digest == digest
          && SCM_LIKELY (front->entries[i].second == second))
        return &front->entries[i];
    }
  return NULL;
}

/* Note ANSWER, to a call of one or two arguments, which TABLE gave at EPOCH.  */
void front_add (struct operation *operation, const struct table *table,
                const struct answer *answer, uintptr_t epoch);

#endif
