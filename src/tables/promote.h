/* `with-instance': finding the instance for given types, and putting it on top.
 */

#ifndef GPC_PROMOTE_H
#define GPC_PROMOTE_H

void define_promote_primitives (void);

#endif
