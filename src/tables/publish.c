/* Changing answers, and leaving and wiping notes.  */

#include "tables/publish.h"

#include "recent.h"

#include <pthread.h>

/* Keeps a note from being left for what has just been replaced.  Nothing under
   it allocates, blocks or lets an async run.  */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

/* The classes that have had notes, held weakly.  */
static SCM noted_classes;

struct left_note
{
  SCM owner;
  SCM *slots;
  size_t count;
  const struct left_note *next;
};

void
leave_note (struct note note, SCM old, const struct table *table,
            uintptr_t epoch)
{
  struct class *class = table->layer.class;
  if (!class->is_noted)
    scm_hashq_set_x (noted_classes, to_scm (class), SCM_BOOL_T);
  class->is_noted = true;
  struct left_note *left = allocate (sizeof *left);

  pthread_mutex_lock (&lock);
  if (table == class_table (class) && epoch == current_epoch ()
      && scm_is_eq (note.slots[0], old))
    {
      for (size_t i = 0; i < note.count; i++)
        __atomic_store_n (&note.slots[i], note.values[i], __ATOMIC_RELEASE);
      *left = (struct left_note){ note.owner, note.slots, note.count,
                                  class->notes };
      if (scm_is_false (old))
        class->notes = left;
    }
  pthread_mutex_unlock (&lock);
}

static void
wipe_notes (struct class *class)
{
  for (const struct left_note *note = class->notes; note; note = note->next)
    for (size_t i = 0; i < note->count; i++)
      __atomic_store_n (&note->slots[i], SCM_BOOL_F, __ATOMIC_RELAXED);
  class->notes = NULL;

  /* These are checked before use, but would keep an old table alive.  */
  for (size_t i = 0; i < REUSABLE_COUNT; i++)
    atomic_store_explicit (&class->reusable[i], NULL, memory_order_relaxed);
  atomic_store_explicit (&class->snapshot, NULL, memory_order_relaxed);
}

/* Wiping comes first, so whoever sees NEW finds no note from OLD.  */
static bool
replace_table (const struct table *old, struct table *new)
{
  struct class *class = new->layer.class;
  pthread_mutex_lock (&lock);
  const bool is_current = class_table (class) == old;
  if (is_current)
    {
      wipe_notes (class);
      atomic_store (&class->table, new);
    }
  pthread_mutex_unlock (&lock);
  return is_current;
}

static SCM
add_class (void *unused SCM_UNUSED, SCM class, SCM value SCM_UNUSED, SCM list)
{
  return scm_cons (class, list);
}

/* A class is listed before its note is checked, so none is overlooked.  */
static void
start_epoch (void)
{
  atomic_fetch_add (&global_epoch, 1);
  SCM classes
      = scm_internal_hash_fold (add_class, NULL, SCM_EOL, noted_classes);
  pthread_mutex_lock (&lock);
  for (; scm_is_pair (classes); classes = SCM_CDR (classes))
    wipe_notes (from_scm (SCM_CAR (classes)));
  pthread_mutex_unlock (&lock);
}

bool
change_answers (struct table *old, struct table *new)
{
  if (new && !replace_table (old, new))
    return false;
  if (!new || new->definition != old->definition)
    start_epoch ();
  recent_forget ();
  return true;
}

/* Primitives.  */

/* For a change that only the Scheme layer sees.  */
static SCM
change_answers_x (void)
{
  change_answers (NULL, NULL);
  return SCM_UNSPECIFIED;
}

void
init_publish (void)
{
  noted_classes = scm_make_weak_key_hash_table (SCM_UNDEFINED);
}

void
define_publish_primitives (void)
{
  define_primitive ("%change-answers!", 0, 0, change_answers_x);
}
