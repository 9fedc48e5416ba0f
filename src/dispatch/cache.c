/* Filling caches.  */

#include "dispatch/cache.h"

#define SMALLEST_BITS 3

/* At most one slot in so many is used.  More collide; fewer spread a large
   cache over too much of the processor's.  */
#define SLOTS_PER_ANSWER 4

struct answer *
make_answer (const struct query *query)
{
  const size_t count = query_key_count (query);
  struct answer *answer
      = allocate (sizeof *answer + count * sizeof (value_key));
  for (size_t i = 0; i < count; i++)
    answer->keys[i] = query->keys[i];
  answer->operation = query->operation;
  answer->form = query_form (query);
  answer->callee = answer->plan = SCM_BOOL_F;
  answer->query = *query;
  answer->query.keys = answer->keys;
  return answer;
}

static struct cache *
make_cache (unsigned bits, uintptr_t epoch)
{
  const size_t size = (size_t)1 << bits;
  struct cache *cache = allocate (sizeof *cache + size * sizeof (struct slot));
  cache->epoch = epoch;
  cache->shift = 64 - bits;
  cache->mask = size - 1;
  return cache;
}

/* Counting first keeps slots free, and so every probe finite, in any race.  */
static void
insert (struct cache *cache, const struct answer *answer)
{
  if (atomic_fetch_add (&cache->count, 1) > cache->mask / 2)
    return;
  for (size_t i = query_hash (&answer->query) >> cache->shift;;
       i = (i + 1) & cache->mask)
    {
      const struct answer *empty = NULL;
      if (atomic_compare_exchange_strong (&cache->slots[i].answer, &empty,
                                          answer))
        {
          if (scm_is_true (answer->callee))
            cache->slots[i].callee = from_scm (answer->callee);
          return;
        }
    }
}

static struct cache *
grown (const struct cache *cache)
{
  struct cache *larger = make_cache (64 - cache->shift + 1, cache->epoch);
  for (size_t i = 0; i <= cache->mask; i++)
    {
      const struct answer *answer = cache->slots[i].answer;
      if (answer)
        insert (larger, answer);
    }
  return larger;
}

void
cache_add (struct table *table, const struct answer *answer, uintptr_t epoch)
{
  struct cache *const old = table_cache (table);
  struct cache *cache = old;
  if (!cache || cache->epoch != epoch || cache->count >= CACHE_LIMIT (table))
    cache = make_cache (SMALLEST_BITS, epoch);
  else if (cache->count * SLOTS_PER_ANSWER > cache->mask)
    cache = grown (cache);
  insert (cache, answer);
  /* This may drop another thread's answer, which is then computed again.  */
  if (cache != old)
    atomic_store_explicit (&table->cache, cache, memory_order_release);
}
