/* What the outermost forms of two types show, without looking inside.  */

#ifndef GPC_SHALLOW_H
#define GPC_SHALLOW_H

#include "types/type.h"

/* Whether SUB is SUPER, or descends from it.  */
bool shallowly_within (struct proof *proof, const struct type *sub,
                       const struct type *super);

bool shallowly_disjoint (struct proof *proof, const struct type *a,
                         const struct type *b);

#endif
