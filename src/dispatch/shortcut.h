/* An operation's shortcut: what lets a call of few arguments skip the search.
   It is an immutable note (tables/publish.h).  A race may lose an addition,
   which is then made again.

   The first few callees are listed, and searched in order.  Where types are
   mixed, the processor has to guess where a call goes, and it guesses a series
   of comparisons far better than the jump to a method found by hashing.  Any
   others come from the table's cache.  */

#ifndef GPC_SHORTCUT_H
#define GPC_SHORTCUT_H

#include "dispatch/cache.h"

/* Calls of up to so many arguments have a shortcut, and can be listed.  */
#define SHORTCUT_ARGUMENTS 4
#define LISTED_ARGUMENTS 2

#define LISTED_LIMIT 16

/* The second key of a call with one argument; no value has it.  */
#define NO_KEY 0

struct shortcut
{
  const struct table *table;
  unsigned untested; /* A bit for each position whose key is ignored.  */
  bool overflowed;   /* There were too many to list, so none is.  */
  size_t length;
  struct
  {
    scm_t_bits digest; /* Of both keys.  */
    value_key second;
    SCM callee;
    value_key first; /* Implied by the digest, but keeps its vtable alive.  */
  } listed[];
};

static inline scm_t_bits
keys_digest (value_key first, value_key second)
{
  return first + 2 * second;
}

/* The callee that is listed for these keys, or NULL.  At least one is listed.
 */
static ALWAYS_INLINE void *
shortcut_find (const struct shortcut *shortcut, value_key first,
               value_key second)
{
  const scm_t_bits digest = keys_digest (first, second);
  /* Each comparison gets a branch of its own to be predicted by.  */
#pragma GCC unroll 16
  for (size_t i = 0; i < LISTED_LIMIT; i++)
    if (shortcut->listed[i].digest == digest
        && SCM_LIKELY (shortcut->listed[i].second == second))
      return from_scm (shortcut->listed[i].callee);
    else if (i + 1 == shortcut->length)
      break;
  return NULL;
}

/* Note an ANSWER that TABLE gave at EPOCH.  */
void shortcut_add (struct operation *operation, const struct table *table,
                   uintptr_t epoch, unsigned untested,
                   const struct answer *answer);

#endif
