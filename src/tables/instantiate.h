/* Making instances, for a table or for a `let-instance'.  */

#ifndef GPC_INSTANTIATE_H
#define GPC_INSTANTIATE_H

void define_instantiate_primitives (void);

#endif
