/* The budget and the memo.  */

#include "types/proof.h"

#include "types/stack.h"

/* Four calls for each level that a type can have.  */
#define DEPTH_LIMIT 4016

#define WORK_PER_CALL 60
#define WORK_PER_FACT 40

struct fact
{
  uintptr_t topic, a, b;
  const void *value;
};

bool
proof_enter (struct proof *proof)
{
  if (!proof_spend (proof, WORK_PER_CALL) || proof->depth >= DEPTH_LIMIT)
    return false;
  check_stack (proof->depth++);
  return true;
}

static struct fact *
find_fact (const struct proof *proof, uintptr_t topic, uintptr_t a, uintptr_t b)
{
  for (size_t i = mix (mix (topic, a) >> 20, b) >> 32;; i++)
    {
      struct fact *fact = &proof->facts[i & (proof->fact_room - 1)];
      if (!fact->topic
          || (fact->topic == topic && fact->a == a && fact->b == b))
        return fact;
    }
}

static void
grow (struct proof *proof)
{
  const struct fact *old = proof->facts;
  const size_t old_room = proof->fact_room;
  proof->fact_room = old_room ? 4 * old_room : 16;
  proof->facts = allocate (proof->fact_room * sizeof *old);
  for (size_t i = 0; i < old_room; i++)
    if (old[i].topic)
      *find_fact (proof, old[i].topic, old[i].a, old[i].b) = old[i];
}

const void **
proof_memo (struct proof *proof, uintptr_t topic, uintptr_t a, uintptr_t b)
{
  if (2 * proof->fact_count >= proof->fact_room)
    grow (proof);
  struct fact *fact = find_fact (proof, topic, a, b);
  if (!fact->topic)
    {
      *fact = (struct fact){ topic, a, b, NULL };
      proof->fact_count++;
      proof_spend (proof, WORK_PER_FACT);
    }
  return &fact->value;
}
