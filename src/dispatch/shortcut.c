/* Filling shortcuts.  */

#include "dispatch/shortcut.h"

#include "dispatch/cache.h"

#define SMALLEST_BITS 7
#define ENTRIES_PER_CALLEE 4

static struct shortcut *
make_shortcut (const struct table *table, uintptr_t epoch, size_t size)
{
  struct shortcut *shortcut
      = allocate (sizeof *shortcut + size * sizeof (struct shortcut_entry));
  shortcut->table = table;
  shortcut->epoch = epoch;
  shortcut->mask = size - 1;
  return shortcut;
}

/* Counting first keeps entries free, and so every probe finite, in any race. */
static void
insert (struct shortcut *shortcut, value_key first, value_key second,
        void *callee)
{
  const scm_t_bits digest = shortcut_digest (first, second);
  const size_t count = atomic_fetch_add (&shortcut->count, 1);
  if (!shortcut->row && count > shortcut->mask / 2)
    return;
  for (size_t i = shortcut->row ? count : mix (0, digest) >> shortcut->shift;;
       i = (i + 1) & shortcut->mask)
    {
      struct shortcut_entry *entry = &shortcut->entries[i];
      void *empty = NULL;
      if (atomic_compare_exchange_strong (&entry->callee, &empty, callee))
        {
          entry->first = first;
          entry->second = second;
          atomic_store_explicit (&entry->digest, digest, memory_order_release);
          return;
        }
    }
}

/* A copy of OLD with room for one more.  A row is never added to in place.  */
static struct shortcut *
enlarged (const struct shortcut *old)
{
  const bool stays_row = old->row > 0 && old->row < ROW_LIMIT;
  const unsigned bits = old->row ? SMALLEST_BITS : 64 - old->shift + 1;
  struct shortcut *shortcut = make_shortcut (
      old->table, old->epoch, stays_row ? old->row + 1 : (size_t)1 << bits);
  shortcut->row = stays_row ? old->row + 1 : 0;
  shortcut->shift = 64 - bits;
  for (size_t i = 0; i <= old->mask; i++)
    {
      const struct shortcut_entry *entry = &old->entries[i];
      if (entry_digest (entry))
        insert (shortcut, entry->first, entry->second, entry_callee (entry));
    }
  return shortcut;
}

void
shortcut_add (struct operation *operation, const struct table *table,
              uintptr_t epoch, value_key first, value_key second, SCM callee)
{
  struct shortcut *const old
      = atomic_load_explicit (&operation->shortcut, memory_order_acquire);
  const bool current = old && old->table == table && old->epoch == epoch;
  if (current && shortcut_find (old, first, second))
    return;

  struct shortcut *shortcut = old;
  if (!current || old->count >= CACHE_LIMIT (table))
    {
      shortcut = make_shortcut (table, epoch, 1);
      shortcut->row = 1;
    }
  else if (old->row || old->count * ENTRIES_PER_CALLEE > old->mask)
    shortcut = enlarged (old);
  insert (shortcut, first, second, from_scm (callee));
  if (shortcut != old)
    atomic_store_explicit (&operation->shortcut, shortcut,
                           memory_order_release);
}
