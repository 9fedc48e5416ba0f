/* Swapping tables, and raising and lowering flags.  */

#include "tables/publish.h"

#include <pthread.h>

/* Keeps a flag from going up for a table that has just been replaced.  Nothing
   under it allocates, blocks or lets an async run.  */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

/* The ranked classes that have had flags raised, held weakly.  */
static SCM ranked_classes;

static void
lower_flags (struct class *class)
{
  for (const struct raised_flags *row = class->raised; row; row = row->next)
    {
      SCM_SIMPLE_VECTOR_SET (row->flags, FLAGS_SNAPSHOT, SCM_BOOL_F);
      for (size_t i = 0; i < row->count; i++)
        SCM_SIMPLE_VECTOR_SET (row->flags, row->start + i, SCM_BOOL_F);
    }
  class->raised = NULL;
}

bool
class_replace_table (struct table *old, struct table *new)
{
  struct class *class = new->layer.class;
  pthread_mutex_lock (&lock);
  const bool replaced
      = atomic_compare_exchange_strong (&class->table, &old, new);
  if (replaced)
    lower_flags (class);
  pthread_mutex_unlock (&lock);
  if (!replaced)
    return false;

  /* These are checked before use; left here, they would keep OLD alive.  */
  for (size_t i = 0; i < new->definition->spec_count; i++)
    atomic_store_explicit (&new->definition->specs[i]->operation->shortcut,
                           NULL, memory_order_relaxed);
  for (size_t i = 0; i < REUSABLE_COUNT; i++)
    atomic_store_explicit (&class->reusable[i], NULL, memory_order_relaxed);
  return true;
}

void
raise_flags (struct raised_flags *row, const struct table *table,
             uintptr_t epoch, SCM snapshot)
{
  struct class *class = table->layer.class;
  if (table->definition->ranked)
    scm_hashq_set_x (ranked_classes, to_scm (class), SCM_BOOL_T);

  pthread_mutex_lock (&lock);
  if (table == class_table (class) && epoch == current_epoch ())
    {
      SCM_SIMPLE_VECTOR_SET (row->flags, FLAGS_SNAPSHOT, snapshot);
      for (size_t i = 0; i < row->count; i++)
        SCM_SIMPLE_VECTOR_SET (row->flags, row->start + i, row->values[i]);
      row->next = class->raised;
      class->raised = row;
    }
  pthread_mutex_unlock (&lock);
}

static SCM
add_class (void *unused SCM_UNUSED, SCM class, SCM value SCM_UNUSED, SCM list)
{
  return scm_cons (class, list);
}

void
lower_ranked_flags (void)
{
  SCM classes
      = scm_internal_hash_fold (add_class, NULL, SCM_EOL, ranked_classes);
  pthread_mutex_lock (&lock);
  for (; scm_is_pair (classes); classes = SCM_CDR (classes))
    lower_flags (from_scm (SCM_CAR (classes)));
  pthread_mutex_unlock (&lock);
}

void
init_publish (void)
{
  ranked_classes = scm_make_weak_key_hash_table (SCM_UNDEFINED);
}
