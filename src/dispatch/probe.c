/* Making and filling probes.  */

#include "dispatch/probe.h"

#include "dispatch/shortcut.h"
#include "tables/publish.h"

#define PROBE_TYPES ((size_t)8)

/* After this many types most calls would miss, so the probe is given up.  */
#define PROBE_PATIENCE 12

/* The last slot counts the types that have turned up.  */
#define SEEN_SLOT (2 * PROBE_TYPES)

struct probe
{
  SCM pair;
  size_t count, position;
  const struct probe *next;
};

static SCM
with_method (SCM old, SCM vtable, SCM method)
{
  SCM new = scm_is_false (old) ? scm_c_make_vector (SEEN_SLOT + 1, SCM_BOOL_F)
                               : scm_vector_copy (old);
  const size_t seen
      = scm_is_false (old)
            ? 0
            : scm_to_size_t (SCM_SIMPLE_VECTOR_REF (old, SEEN_SLOT));
  if (seen < PROBE_TYPES)
    {
      SCM_SIMPLE_VECTOR_SET (new, 2 * seen, vtable);
      SCM_SIMPLE_VECTOR_SET (new, 2 * seen + 1, method);
    }
  SCM_SIMPLE_VECTOR_SET (new, SEEN_SLOT, scm_from_size_t (seen + 1));
  return seen < PROBE_PATIENCE ? new : SCM_BOOL_T;
}

static bool
wants (SCM vector, SCM vtable)
{
  if (!SCM_I_IS_VECTOR (vector))
    return scm_is_false (vector);
  for (size_t i = 0; i < PROBE_TYPES; i++)
    if (scm_is_eq (SCM_SIMPLE_VECTOR_REF (vector, 2 * i), vtable))
      return false;
  return true;
}

static void
add_to (const struct probe *probe, const struct table *table,
        const struct spec *spec, value_key key, uintptr_t epoch)
{
  SCM *slot = SCM_CARLOC (probe->pair);
  SCM old = read_note (slot);
  if (!key_is_struct (key) || !wants (old, key_vtable (key)))
    return;

  value_key keys[SHORTCUT_ARGUMENTS];
  for (size_t i = 0; i < probe->count; i++)
    keys[i] = i == probe->position ? key : KEY_IGNORED;
  const struct query query
      = { spec->operation, NULL, false, probe->count, keys };
  SCM plan = make_plan (table, spec, &query, NULL);
  if (!scm_is_pair (plan) || scm_is_false (SCM_CAR (plan)))
    return;
  SCM new = with_method (old, key_vtable (key), SCM_CAR (plan));
  leave_note ((struct note){ probe->pair, slot, 1, { new } }, old, table,
              epoch);
}

/* The query of a longer call has SHORTCUT_ARGUMENTS keys too, so a probe plans
   for its own count.  */
void
probe_add (const struct table *table, const struct spec *spec,
           const struct query *query, uintptr_t epoch)
{
  for (const struct probe *probe = query->operation->probes; probe;
       probe = probe->next)
    if (probe->count == query->count)
      add_to (probe, table, spec, query->keys[probe->position], epoch);
}

/* Primitives.  */

/* The probe for calls of COUNT arguments, by the one at POSITION.  */
static SCM
operation_probe (SCM object, SCM count, SCM position)
{
  const char *const who = "%operation-probe";
  struct operation *operation = checked_operation (object, who);
  struct probe *new = allocate (sizeof *new);
  new->count = checked_index (count, SHORTCUT_ARGUMENTS + 1, who);
  new->position = checked_index (position, new->count, who);
  new->pair = scm_cons (SCM_BOOL_F, SCM_BOOL_F);
  new->next = operation->probes;
  do
    for (const struct probe *old = new->next; old; old = old->next)
      if (old->count == new->count && old->position == new->position)
        return old->pair;
  while (!atomic_compare_exchange_weak (&operation->probes, &new->next, new));
  return new->pair;
}

void
define_probe_primitives (void)
{
  define_primitive ("%operation-probe", 3, 0, operation_probe);
}
