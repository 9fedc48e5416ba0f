/* Making instances, for a table or for a `let-instance'.  */

#ifndef GPC_INSTANTIATE_H
#define GPC_INSTANTIATE_H

#include "tables/instance.h"

/* The methods of GENERIC for the BINDINGS of a match, in the order
   of its site.  Their `next-instance' goes on from what the variable SELF holds
   by then.  */
SCM generic_methods (const struct instance *generic, SCM bindings, SCM self);

/* GENERIC as if it were declared for TYPES, which gave BINDINGS.  Its
   `next-instance' goes on from GENERIC's place.  */
struct instance *matched_instance (const struct instance *generic, SCM bindings,
                                   const struct type *const *types);

void define_instantiate_primitives (void);

#endif
