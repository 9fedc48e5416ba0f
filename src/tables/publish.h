/* The one rule for stale answers.

   An answer follows from a table and from what all tables share: declared
   subtypes, GOOPS's classes, the definitions of our own, the hooks of
   operations, and which classes have had doubles.  The epoch (object.h) numbers
   the states of what is shared. Answers are remembered in two ways only:

   - With a table, under an epoch.  A table never changes, so a reader checks
     just the epoch.  Caches, plans and picks by type are of this sort.

   - As a note, in some slot that a call reads with no check at all.  A note is
     only left while its table and its epoch are the current ones, and it is
     wiped to #f before a change to either returns.  Shortcuts, probes and flags
     are of this sort.

   `change_answers' is the only function that replaces a table, advances the
   epoch or wipes a note.  No async may run between a change and that call.  */

#ifndef GPC_PUBLISH_H
#define GPC_PUBLISH_H

#include "tables/class.h"

/* Make NEW the table of its class, unless OLD no longer is.  Pass NULL for both
   after changing something that is shared.  */
bool change_answers (struct table *old, struct table *new);

#define NOTE_WIDTH_LIMIT 4

struct note
{
  SCM owner; /* The object that SLOTS are in, to keep it alive.  */
  SCM *slots;
  size_t count;
  SCM values[NOTE_WIDTH_LIMIT];
};

static inline SCM
read_note (const SCM *slot)
{
  return __atomic_load_n (slot, __ATOMIC_ACQUIRE);
}

/* Fill the slots of NOTE, which follows from TABLE as of EPOCH, unless either
   is past or the first slot no longer holds OLD.  */
void leave_note (struct note note, SCM old, const struct table *table,
                 uintptr_t epoch);

void init_publish (void);
void define_publish_primitives (void);

#endif
