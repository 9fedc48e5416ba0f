/* An operation's shortcut: what lets a call of few arguments skip the search.
   It is immutable, and holds for one table and epoch.  A race may lose an
   addition, which is then made again.

   The first few callees also stand in a row, which is searched in order.  Where
   types are mixed, the processor has to guess where a call goes, and it guesses
   a row of comparisons far better than the jump to a method found by hashing.
   Any others come from the table's cache.  */

#ifndef GPC_SHORTCUT_H
#define GPC_SHORTCUT_H

#include "dispatch/cache.h"

/* Calls of up to so many arguments have a shortcut, and a place in the row.  */
#define SHORTCUT_ARGUMENTS 4
#define ROW_ARGUMENTS 2

#define ROW_LIMIT 16

/* The second key of a call with one argument; no value has it.  */
#define NO_KEY 0

struct shortcut
{
  const struct table *table;
  uintptr_t epoch;
  unsigned untested; /* A bit for each position whose key is ignored.  */
  bool overflowed;   /* There were too many for a row, so it stays empty.  */
  size_t length;
  struct
  {
    scm_t_bits digest; /* Of both keys.  */
    value_key second;
    SCM callee;
    value_key first; /* Implied by the digest, but keeps its vtable alive.  */
  } row[];
};

static inline scm_t_bits
keys_digest (value_key first, value_key second)
{
  return first + 2 * second;
}

/* The callee that the row, which is not empty, has for these keys; or NULL.  */
static ALWAYS_INLINE void *
shortcut_row_find (const struct shortcut *shortcut, value_key first,
                   value_key second)
{
  const scm_t_bits digest = keys_digest (first, second);
  /* Each comparison gets a branch of its own to be predicted by.  */
#pragma GCC unroll 16
  for (size_t i = 0; i < ROW_LIMIT; i++)
    if (shortcut->row[i].digest == digest
        && SCM_LIKELY (shortcut->row[i].second == second))
      return from_scm (shortcut->row[i].callee);
    else if (i + 1 == shortcut->length)
      break;
  return NULL;
}

/* Note an ANSWER that TABLE, the current one of its class, gave at EPOCH.  */
void shortcut_add (struct operation *operation, const struct table *table,
                   uintptr_t epoch, unsigned untested,
                   const struct answer *answer);

#endif
