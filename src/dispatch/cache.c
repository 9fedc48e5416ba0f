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
  answer->plan = SCM_BOOL_F;
  answer->query = *query;
  answer->query.keys = answer->keys;
  return answer;
}

static struct cache *
make_cache (unsigned bits, uintptr_t epoch, size_t limit, SCM met)
{
  const size_t size = (size_t)1 << bits;
  struct cache *cache
      = allocate (sizeof *cache + size * sizeof cache->slots[0]);
  cache->epoch = epoch;
  cache->shift = 64 - bits;
  cache->mask = size - 1;
  cache->limit = limit;
  cache->met = met;
  return cache;
}

/* Counting first keeps slots free, and so every search finite, in any race.  */
static void
insert (struct cache *cache, const struct answer *answer)
{
  if (atomic_fetch_add (&cache->count, 1) > cache->mask / 2)
    return;
  for (size_t i = query_hash (&answer->query) >> cache->shift;;
       i = (i + 1) & cache->mask)
    {
      const struct answer *empty = NULL;
      if (atomic_compare_exchange_strong (&cache->slots[i], &empty, answer))
        return;
    }
}

static struct cache *
grown (const struct cache *cache)
{
  struct cache *larger = make_cache (64 - cache->shift + 1, cache->epoch,
                                     cache->limit, cache->met);
  for (size_t i = 0; i <= cache->mask; i++)
    {
      const struct answer *answer = cache->slots[i];
      if (answer)
        insert (larger, answer);
    }
  return larger;
}

/* Call VISIT on the vtables of ANSWER, and return whether it was always true.
 */
static bool
every_vtable (const struct answer *answer, SCM met,
              SCM (*visit) (SCM met, SCM vtable, SCM value), SCM value)
{
  for (size_t i = 0; i < query_key_count (&answer->query); i++)
    if (key_is_struct (answer->keys[i])
        && scm_is_false (visit (met, key_vtable (answer->keys[i]), value)))
      return false;
  return true;
}

/* Whether most answers of CACHE are about types in MET, which then gets all. */
static bool
is_in_use (const struct cache *cache, SCM met)
{
  size_t known = 0;
  for (size_t i = 0; i <= cache->mask; i++)
    known += cache->slots[i]
             && every_vtable (cache->slots[i], met, scm_hashq_ref, SCM_BOOL_F);
  for (size_t i = 0; i <= cache->mask; i++)
    if (cache->slots[i])
      every_vtable (cache->slots[i], met, scm_hashq_set_x, SCM_BOOL_T);
  return 2 * known >= cache->count;
}

/* The FULL cache with more room, or else an empty one.  */
static struct cache *
with_room (const struct table *table, struct cache *full)
{
  SCM met = scm_is_true (full->met)
                ? full->met
                : scm_make_weak_key_hash_table (SCM_UNDEFINED);
  const size_t limit = full->limit;
  if (limit >= CACHE_CEILING || !is_in_use (full, met))
    return make_cache (SMALLEST_BITS, full->epoch, CACHE_LIMIT (table), met);
  struct cache *larger = grown (full);
  larger->limit = 2 * limit < CACHE_CEILING ? 2 * limit : CACHE_CEILING;
  larger->met = met;
  return larger;
}

void
cache_add (struct table *table, const struct answer *answer, uintptr_t epoch)
{
  struct cache *const old = table_cache (table);
  struct cache *cache = old;
  if (!cache || cache->epoch != epoch)
    cache = make_cache (SMALLEST_BITS, epoch, CACHE_LIMIT (table),
                        cache ? cache->met : SCM_BOOL_F);
  else if (cache->count >= cache->limit)
    cache = with_room (table, cache);
  else if (cache->count * SLOTS_PER_ANSWER > cache->mask)
    cache = grown (cache);
  insert (cache, answer);
  /* This may drop another thread's answer, which is then computed again.  */
  if (cache != old)
    atomic_store_explicit (&table->cache, cache, memory_order_release);
}
