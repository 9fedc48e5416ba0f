/* Filling fronts.  */

#include "front.h"

static struct front *
make_front (const struct table *table, uintptr_t epoch, size_t count)
{
  struct front *front
      = allocate (sizeof *front + count * sizeof (struct front_entry));
  front->table = table;
  front->epoch = epoch;
  front->count = count;
  return front;
}

void
front_add (struct operation *operation, const struct table *table,
           const struct answer *answer, uintptr_t epoch)
{
  const struct front *old
      = atomic_load_explicit (&operation->front, memory_order_acquire);
  const bool current = old && old->table == table && old->epoch == epoch;
  const size_t count = current ? old->count : 0;
  const value_key first = answer->keys[0];
  const value_key second
      = answer->question->count == 2 ? answer->keys[1] : NO_KEY;
  if (current
      && (old->cache ? old->cache == table_cache (table)
                     : front_find (old, first, second) != NULL))
    return;

  const bool give_up = count == FRONT_LIMIT || (current && old->cache);
  struct front *front = make_front (table, epoch, give_up ? 0 : count + 1);
  if (give_up)
    front->cache = table_cache (table);
  else
    {
      for (size_t i = 0; i < count; i++)
        front->entries[i] = old->entries[i];
      front->entries[count] = (struct front_entry){
        front_digest (first, second), second, answer->callee, first
      };
    }
  atomic_store_explicit (&operation->front, front, memory_order_release);
}
