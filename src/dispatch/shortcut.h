/* An operation's shortcut: the callees for its calls of one or two arguments,
   kept where a call reaches them in the fewest loads.  It only repeats what the
   cache of the class's table has, and holds for that one table and epoch.

   The first few entries stand in a row and are searched in order.  Where types
   are mixed, the processor has to guess where a call goes, and it guesses a row
   of comparisons far better than the jump to a method found by hashing.  More
   entries are hashed.

   An entry is filled once, its digest last, so a reader needs no lock.  A race
   may lose an entry, which is then added again.  */

#ifndef GPC_SHORTCUT_H
#define GPC_SHORTCUT_H

#include "tables/class.h"

#define ROW_LIMIT 16

/* The second key of a call with one argument; no value has it.  */
#define NO_KEY 0

struct shortcut_entry
{
  _Atomic scm_t_bits digest; /* Of both keys; 0 while the entry is empty.  */
  value_key second;
  _Atomic (void *) callee;
  value_key first; /* Implied by the digest, but keeps its vtable alive.  */
};

struct shortcut
{
  const struct table *table;
  uintptr_t epoch;
  size_t row;     /* The length of the row; 0 if the entries are hashed.  */
  unsigned shift; /* From a hash to an entry.  */
  size_t mask;
  _Atomic size_t count;
  struct shortcut_entry entries[];
};

/* Never 0, since no key is near half the address space.  */
static inline scm_t_bits
shortcut_digest (value_key first, value_key second)
{
  return first + 2 * second;
}

static inline scm_t_bits
entry_digest (const struct shortcut_entry *entry)
{
  return atomic_load_explicit (&entry->digest, memory_order_acquire);
}

static inline void *
entry_callee (const struct shortcut_entry *entry)
{
  return atomic_load_explicit (&entry->callee, memory_order_relaxed);
}

/* The callee for a call with these keys, or NULL.  */
static ALWAYS_INLINE void *
shortcut_find (const struct shortcut *shortcut, value_key first,
               value_key second)
{
  const scm_t_bits digest = shortcut_digest (first, second);
  if (SCM_LIKELY (shortcut->row > 0))
    {
      /* Each comparison gets a branch of its own to be predicted by.  */
#pragma GCC unroll 16
      for (size_t i = 0; i < ROW_LIMIT; i++)
        if (entry_digest (&shortcut->entries[i]) == digest
            && SCM_LIKELY (shortcut->entries[i].second == second))
          return entry_callee (&shortcut->entries[i]);
        else if (i + 1 == shortcut->row)
          break;
      return NULL;
    }

  for (size_t i = mix (0, digest) >> shortcut->shift;;
       i = (i + 1) & shortcut->mask)
    {
      const scm_t_bits found = entry_digest (&shortcut->entries[i]);
      if (SCM_UNLIKELY (!found))
        return NULL;
      if (SCM_LIKELY (found == digest && shortcut->entries[i].second == second))
        return entry_callee (&shortcut->entries[i]);
    }
}

/* Note the CALLEE that TABLE gave for these keys at EPOCH.  */
void shortcut_add (struct operation *operation, const struct table *table,
                   uintptr_t epoch, value_key first, value_key second,
                   SCM callee);

#endif
