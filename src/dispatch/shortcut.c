/* Making shortcuts.  */

#include "dispatch/shortcut.h"

#include "tables/publish.h"

void
shortcut_add (struct operation *operation, const struct table *table,
              uintptr_t epoch, unsigned untested, const struct answer *answer)
{
  SCM *slot = &operation->shortcuts[scm_is_true (operation_hook (operation))];
  SCM note = read_note (slot);
  const struct shortcut *old = scm_is_false (note) ? NULL : from_scm (note);

  const size_t count = answer->query.count;
  const value_key first = answer->keys[0];
  const value_key second = count > 1 ? answer->keys[1] : NO_KEY;
  if (old
      && (old->overflowed || count > LISTED_ARGUMENTS
          || (old->length > 0 && shortcut_find (old, first, second))))
    return;

  const size_t before = old ? old->length : 0;
  const size_t length
      = before < LISTED_LIMIT && count <= LISTED_ARGUMENTS ? before + 1 : 0;
  struct shortcut *new
      = allocate (sizeof *new + length * sizeof new->listed[0]);
  new->table = table;
  new->untested = untested;
  new->overflowed = before == LISTED_LIMIT;
  new->length = length;
  if (length > 0)
    {
      for (size_t i = 0; i < before; i++)
        new->listed[i] = old->listed[i];
      new->listed[before].digest = keys_digest (first, second);
      new->listed[before].second = second;
      new->listed[before].callee = to_scm (answer->callee);
      new->listed[before].first = first;
    }
  leave_note ((struct note){ to_scm (operation), slot, 1, { to_scm (new) } },
              note, table, epoch);
}
