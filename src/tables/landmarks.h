/* How a table files its patterns, so that `with-instance' tries few.

   A landmark of a pattern is something that each type of its shape must
   contain: a part that has no variable, or a parametric type less its type
   arguments.  A pattern is filed under one of its landmarks, which few others
   share.  */

#ifndef GPC_LANDMARKS_H
#define GPC_LANDMARKS_H

#include "tables/filing.h"

/* Add the generic INSTANCE to its buckets, or remove it, as CHANGE does.  */
void landmark_change (struct filing *filing, struct instance *instance,
                      index_change *change);

/* Those of up to PATTERN_COUNT patterns that may match the COUNT TYPES.  */
const struct candidates *landmark_candidates (const struct type *const *types,
                                              size_t count,
                                              size_t pattern_count);

#endif
