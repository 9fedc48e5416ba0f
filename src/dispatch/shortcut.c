/* Making shortcuts.  */

#include "dispatch/shortcut.h"

void
shortcut_add (struct operation *operation, const struct table *table,
              uintptr_t epoch, unsigned untested, const struct answer *answer)
{
  const struct shortcut *old
      = atomic_load_explicit (&operation->shortcut, memory_order_acquire);
  if (old && (old->table != table || old->epoch != epoch))
    old = NULL;

  const size_t count = answer->query->count;
  const value_key first = answer->keys[0];
  const value_key second = count > 1 ? answer->keys[1] : NO_KEY;
  if (old
      && (old->overflowed || count > ROW_ARGUMENTS
          || (old->length > 0 && shortcut_row_find (old, first, second))))
    return;

  const size_t before = old ? old->length : 0;
  const size_t length
      = before < ROW_LIMIT && count <= ROW_ARGUMENTS ? before + 1 : 0;
  struct shortcut *new = allocate (sizeof *new + length * sizeof new->row[0]);
  new->table = table;
  new->epoch = epoch;
  new->untested = untested;
  new->overflowed = before == ROW_LIMIT;
  new->length = length;
  if (length > 0)
    {
      for (size_t i = 0; i < before; i++)
        new->row[i] = old->row[i];
      new->row[before].digest = keys_digest (first, second);
      new->row[before].second = second;
      new->row[before].callee = answer->callee;
      new->row[before].first = first;
    }
  atomic_store_explicit (&operation->shortcut, new, memory_order_release);
}
