/* The core's part in binding early.

   An entry (early/entry.scm) has rows.  A row is an in-line test for each
   argument, a flag, which is a note (tables/publish.h), and the method of one
   instance.  The expander only guesses at rows; a flag goes up once the planner
   has shown that every call which passes the row's tests takes that instance,
   with no predicate to run.  */

#ifndef GPC_EARLY_H
#define GPC_EARLY_H

#include "tables/class.h"

/* A call has found that TABLE, as of EPOCH, gives CHOSEN for SPEC's operation.
   If that is an instance with rows, raise the flags of those that hold.  */
void early_raise_flags (const struct table *table, const struct spec *spec,
                        SCM chosen, uintptr_t epoch);

void init_early (void);
void define_early_primitives (void);

#endif
