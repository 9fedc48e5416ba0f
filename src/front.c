/* Filling fronts.  */

#include "front.h"

#include "cache.h"

#define SMALLEST_BITS 7
#define ENTRIES_PER_CALLEE 4

static struct front *
make_front (const struct table *table, uintptr_t epoch, size_t size)
{
  struct front *front
      = allocate (sizeof *front + size * sizeof (struct front_entry));
  front->table = table;
  front->epoch = epoch;
  front->mask = size - 1;
  return front;
}

/* Counting first keeps entries free, and so every probe finite, in any race. */
static void
insert (struct front *front, value_key first, value_key second, void *callee)
{
  const scm_t_bits digest = front_digest (first, second);
  const size_t count = atomic_fetch_add (&front->count, 1);
  if (!front->row && count > front->mask / 2)
    return;
  for (size_t i = front->row ? count : mix (0, digest) >> front->shift;;
       i = (i + 1) & front->mask)
    {
      struct front_entry *entry = &front->entries[i];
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
static struct front *
enlarged (const struct front *old)
{
  const bool stays_row = old->row > 0 && old->row < ROW_LIMIT;
  const unsigned bits = old->row ? SMALLEST_BITS : 64 - old->shift + 1;
  struct front *front = make_front (
      old->table, old->epoch, stays_row ? old->row + 1 : (size_t)1 << bits);
  front->row = stays_row ? old->row + 1 : 0;
  front->shift = 64 - bits;
  for (size_t i = 0; i <= old->mask; i++)
    {
      const struct front_entry *entry = &old->entries[i];
      if (entry_digest (entry))
        insert (front, entry->first, entry->second, entry_callee (entry));
    }
  return front;
}

void
front_add (struct operation *operation, const struct table *table,
           uintptr_t epoch, value_key first, value_key second, SCM callee)
{
  struct front *const old
      = atomic_load_explicit (&operation->front, memory_order_acquire);
  const bool current = old && old->table == table && old->epoch == epoch;
  if (current && front_find (old, first, second))
    return;

  struct front *front = old;
  if (!current || old->count >= CACHE_LIMIT (table))
    {
      front = make_front (table, epoch, 1);
      front->row = 1;
    }
  else if (old->row || old->count * ENTRIES_PER_CALLEE > old->mask)
    front = enlarged (old);
  insert (front, first, second, from_scm (callee));
  if (front != old)
    atomic_store_explicit (&operation->front, front, memory_order_release);
}
