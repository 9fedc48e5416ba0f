/* Keeping recent results.  One that a race loses is only made again.  */

#include "recent.h"

#define SLOT_BITS 10
#define SLOTS_PER_HASH 4

/* A primitive takes so many keys.  */
#define LISTED_KEY_LIMIT 16

struct result
{
  SCM value;
  size_t count;
  const void *keys[];
};

static _Atomic (const struct result *) slots[(1 << SLOT_BITS) + SLOTS_PER_HASH];
static _Atomic bool is_used;

static size_t
first_slot (const void *const *keys, size_t count)
{
  uint64_t hash = 0;
  for (size_t i = 0; i < count; i++)
    hash = mix (hash >> 7, (uintptr_t)keys[i]);
  return hash >> (64 - SLOT_BITS);
}

static bool
has_keys (const struct result *result, const void *const *keys, size_t count)
{
  for (size_t i = 0; i < count && result->count == count; i++)
    if (result->keys[i] != keys[i])
      return false;
  return result->count == count;
}

SCM
recent_find (const void *const *keys, size_t count)
{
  const size_t first = first_slot (keys, count);
  for (size_t i = first; i < first + SLOTS_PER_HASH; i++)
    {
      const struct result *result
          = atomic_load_explicit (&slots[i], memory_order_acquire);
      if (result && has_keys (result, keys, count))
        return result->value;
    }
  return SCM_BOOL_F;
}

void
recent_add (const void *const *keys, size_t count, SCM value)
{
  struct result *result = allocate (sizeof *result + count * sizeof *keys);
  result->value = value;
  for (; result->count < count; result->count++)
    result->keys[result->count] = keys[result->count];

  const size_t first = first_slot (keys, count);
  size_t i = first;
  while (i < first + SLOTS_PER_HASH
         && atomic_load_explicit (&slots[i], memory_order_relaxed))
    i++;
  if (i == first + SLOTS_PER_HASH)
    i = first + (mix (0, (uintptr_t)result) >> 32) % SLOTS_PER_HASH;
  atomic_store_explicit (&slots[i], result, memory_order_release);
  if (!atomic_load_explicit (&is_used, memory_order_relaxed))
    is_used = true;
}

void
recent_forget (void)
{
  if (atomic_exchange (&is_used, false))
    for (size_t i = 0; i < COUNT_OF (slots); i++)
      atomic_store_explicit (&slots[i], NULL, memory_order_relaxed);
}

static void *
before_collection (void *hook_data SCM_UNUSED, void *own_data SCM_UNUSED,
                   void *data SCM_UNUSED)
{
  recent_forget ();
  return NULL;
}

/* Primitives.  */

/* Returns how many KEYS that makes, or 0 if there are too many.  */
static size_t
read_keys (const void **keys, SCM key, SCM more, const char *who)
{
  size_t count = 0;
  keys[count++] = from_scm (key);
  for (; scm_is_pair (more) && count < LISTED_KEY_LIMIT; more = SCM_CDR (more))
    keys[count++] = from_scm (SCM_CAR (more));
  if (scm_is_null (more))
    return count;
  checked_length (more, who);
  return 0;
}

static SCM
recall (SCM key, SCM more)
{
  const void *keys[LISTED_KEY_LIMIT];
  const size_t count = read_keys (keys, key, more, "%recall");
  return count ? recent_find (keys, count) : SCM_BOOL_F;
}

static SCM
remember_x (SCM key, SCM more, SCM value)
{
  const void *keys[LISTED_KEY_LIMIT];
  const size_t count = read_keys (keys, key, more, "%remember!");
  if (count)
    recent_add (keys, count, value);
  return value;
}

static SCM
forget_x (void)
{
  recent_forget ();
  return SCM_UNSPECIFIED;
}

void
init_recent (void)
{
  scm_c_hook_add (&scm_before_gc_c_hook, before_collection, NULL, 0);
}

void
define_recent_primitives (void)
{
  define_primitive ("%recall", 2, 0, recall);
  define_primitive ("%remember!", 3, 0, remember_x);
  define_primitive ("%forget!", 0, 0, forget_x);
}
