/* Recent results: objects that are kept only so that calls need not make them
   again.  There is room for a fixed number.  All are forgotten before each
   collection, so they keep nothing alive, and whenever answers change.  */

#ifndef GPC_RECENT_H
#define GPC_RECENT_H

#include "object.h"

/* What was kept for these COUNT keys, or #f.  */
SCM recent_find (const void *const *keys, size_t count);
void recent_add (const void *const *keys, size_t count, SCM value);

void recent_forget (void);

void init_recent (void);
void define_recent_primitives (void);

#endif
