/* Making a change known to calls.

   Most calls notice a change by themselves, from the class's table and the
   epoch.  A call that is bound early only reads a flag: a slot of a Scheme
   vector, raised while the table gives one method for one row of types.  So
   every change lowers the flags that it may concern, before it returns; the
   next call that misses raises again those that still hold (dispatch/early.h).
 */

#ifndef GPC_PUBLISH_H
#define GPC_PUBLISH_H

#include "tables/class.h"

/* The first slots of a vector of flags.  */
enum
{
  FLAGS_SNAPSHOT, /* A scope that has the same instances as none, or #f.  */
  FLAGS_FIRST_ROW
};

#define ROW_WIDTH_LIMIT 4

/* Some slots of FLAGS from START on, and what they hold while they are up.  */
struct raised_flags
{
  SCM flags;
  size_t start, count;
  SCM values[ROW_WIDTH_LIMIT];
  struct raised_flags *next;
};

/* Make NEW the table of its class, unless OLD no longer is.  */
bool class_replace_table (struct table *old, struct table *new);

/* Raise ROW, unless TABLE is no longer its class's or EPOCH is over.  */
void raise_flags (struct raised_flags *row, const struct table *table,
                  uintptr_t epoch, SCM snapshot);

/* Call this after advancing the epoch for a change in how types rank.  */
void lower_ranked_flags (void);

void init_publish (void);

#endif
