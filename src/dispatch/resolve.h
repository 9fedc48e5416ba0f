/* `resolve-overload': choosing a specialisation by types alone.  */

#ifndef GPC_RESOLVE_H
#define GPC_RESOLVE_H

void define_resolve_primitives (void);

#endif
