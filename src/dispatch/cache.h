/* A table's cache, from queries to plans.

   It is open addressing over pointers to immutable answers.  A slot is filled
   once and never emptied, so a reader needs no lock: at worst it misses an
   answer that is just going in.  A cache that is out of date is replaced whole.

   An answer keeps its keys' vtables alive, so a dead type is never mistaken for
   a new one.  So a full cache is dropped, which lets short-lived types die;
   unless most of its answers are about types that filled an earlier one, and so
   are evidently in use.  Then it gets twice the room, up to CACHE_CEILING.  */

#ifndef GPC_CACHE_H
#define GPC_CACHE_H

#include "dispatch/plan.h"

/* How many answers are kept at first.  Types that have instances stay alive
   anyway, so those add room.  */
#define CACHE_LIMIT(table) (2048 + 8 * (table)->count)
#define CACHE_CEILING ((size_t)1 << 17)

struct answer
{
  const struct operation *operation;
  size_t form; /* The rest of the query, but for AFTER and the keys.  */
  SCM plan;
  void *callee; /* What to call, or NULL if this table alone does not say.  */
  struct query query; /* Its keys are these:  */
  value_key keys[];
};

struct cache
{
  uintptr_t epoch;
  unsigned shift; /* From a hash to a slot.  */
  size_t mask;
  _Atomic size_t count;
  size_t limit;
  SCM met; /* A weak set of the vtables in earlier full caches; or #f.  */
  _Atomic (const struct answer *) slots[];
};

static inline size_t
query_form (const struct query *query)
{
  return query->count << 2 | (size_t)query->is_refined << 1
         | (size_t)(query->after != NULL);
}

static inline uint64_t
query_hash (const struct query *query)
{
  uint64_t hash = (uintptr_t)query->operation + (uintptr_t)query->after;
  for (size_t i = 0; i < query_key_count (query); i++)
    hash = mix (hash, query->keys[i]);
  return query->count ? hash : mix (0, hash);
}

static inline bool
answers (const struct answer *answer, const struct query *query)
{
  if (SCM_UNLIKELY (answer->operation != query->operation)
      || SCM_UNLIKELY (answer->form != query_form (query))
      || (query->after && answer->query.after != query->after))
    return false;
  for (size_t i = 0; i < query_key_count (query); i++)
    if (SCM_UNLIKELY (answer->keys[i] != query->keys[i]))
      return false;
  return true;
}

/* The answer to QUERY, or NULL.  CACHE may be NULL.  Inlined into a
   caller that knows the count, this is a few instructions.  */
static ALWAYS_INLINE const struct answer *
cache_find (const struct cache *cache, const struct query *query)
{
  if (SCM_UNLIKELY (!cache || cache->epoch != current_epoch ()))
    return NULL;
  for (size_t i = query_hash (query) >> cache->shift;;
       i = (i + 1) & cache->mask)
    {
      const struct answer *answer
          = atomic_load_explicit (&cache->slots[i], memory_order_acquire);
      if (SCM_UNLIKELY (!answer))
        return NULL;
      if (SCM_LIKELY (answers (answer, query)))
        return answer;
    }
}

static inline struct cache *
table_cache (const struct table *table)
{
  return atomic_load_explicit (&table->cache, memory_order_acquire);
}

/* An answer to a lasting copy of QUERY, for the caller to fill in.  */
struct answer *make_answer (const struct query *query);

/* ANSWER must come from what was so at EPOCH.  */
void cache_add (struct table *table, const struct answer *answer,
                uintptr_t epoch);

#endif
