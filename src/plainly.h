/* What the outermost forms of two types show, without a proof (subtype.h).  */

#ifndef GPC_PLAINLY_H
#define GPC_PLAINLY_H

#include "type.h"

/* Whether SUB is SUPER, or descends from it.  */
bool plainly_within (const struct type *sub, const struct type *super);

bool plainly_disjoint (const struct type *a, const struct type *b);

#endif
