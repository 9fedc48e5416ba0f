/* What `declare-subtype!' was told, kept so that a proof finds just what it
   needs, and so that a predicate's declarations die with it.

   A declaration is filed in one place: above its subtype, below its supertype,
   or in a general list.  Only an unknown predicate has a list below it; a
   record type or a class of GOOPS objects may have one above it too.  A proof
   goes up from its left and down from its right until the two meet.  That would
   miss a step that is filed below a predicate and followed by one that is filed
   above it, so each such pair is also declared as one step.  */

#ifndef GPC_DECLARED_SUBTYPES_H
#define GPC_DECLARED_SUBTYPES_H

#include "types/type.h"

/* LIST, with the types that are declared just above TYPE in front.  */
const struct type_list *declared_above (struct proof *proof,
                                        const struct type *type,
                                        const struct type_list *list);
const struct type_list *declared_below (struct proof *proof,
                                        const struct type *type,
                                        const struct type_list *list);

/* One thread at a time may call this.  */
void declared_add (const struct type *sub, const struct type *super);

void init_declared_subtypes (void);

#endif
