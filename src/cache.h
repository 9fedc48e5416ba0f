/* A table's cache, from questions to plans.

   It is open addressing over pointers to immutable answers.  A slot is filled
   once and never emptied, so a reader needs no lock: at worst it misses an
   answer that is just going in.  A cache that is full or out of date is
   replaced whole.  An answer keeps its keys' vtables alive, so a dead type is
   never mistaken for a new one; the bound on a cache's size is what lets
   short-lived types die.  */

#ifndef GPC_CACHE_H
#define GPC_CACHE_H

#include "plan.h"

struct answer
{
  const struct operation *operation;
  size_t form; /* The rest of the question, but for AFTER and the keys.  */
  SCM callee;  /* The method, or the operation's driver; #f as for PLAN.  */
  SCM plan;    /* #f: ask again by literals.  */
  struct question *question;
  value_key keys[];
};

struct cache
{
  uintptr_t epoch;
  unsigned shift; /* From a hash to a slot.  */
  size_t mask;
  _Atomic size_t count;
  _Atomic (const struct answer *) slots[];
};

static inline size_t
question_form (const struct question *question)
{
  return question->count << 2 | (size_t)question->by_literals << 1
         | (size_t)(question->after != NULL);
}

static inline uint64_t
question_hash (const struct question *question)
{
  uint64_t hash = (uintptr_t)question->operation + (uintptr_t)question->after;
  for (size_t i = 0; i < question->count; i++)
    hash = mix (hash, question->keys[i]);
  return question->count ? hash : mix (0, hash);
}

static inline bool
answers (const struct answer *answer, const struct question *question)
{
  if (answer->operation != question->operation
      || answer->form != question_form (question)
      || (question->after && answer->question->after != question->after))
    return false;
  for (size_t i = 0; i < question->count; i++)
    if (answer->keys[i] != question->keys[i])
      return false;
  return true;
}

/* Inlined into a caller that knows the count, this is a few instructions.  */
static inline __attribute__ ((always_inline)) const struct answer *
cache_find (const struct table *table, const struct question *question)
{
  const struct cache *cache
      = atomic_load_explicit (&table->cache, memory_order_acquire);
  if (SCM_UNLIKELY (!cache || cache->epoch != current_epoch ()))
    return NULL;
  for (size_t i = question_hash (question) >> cache->shift;;
       i = (i + 1) & cache->mask)
    {
      const struct answer *answer
          = atomic_load_explicit (&cache->slots[i], memory_order_acquire);
      if (SCM_LIKELY (!answer || answers (answer, question)))
        return answer;
    }
}

/* An answer to a lasting copy of QUESTION, for the caller to fill in.  */
struct answer *make_answer (const struct question *question);

/* ANSWER must come from what was so at EPOCH.  */
void cache_add (struct table *table, const struct answer *answer,
                uintptr_t epoch);

#endif
