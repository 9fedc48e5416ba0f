/* `with-instance': putting the instance for given types on top.  */

#ifndef GPC_BY_TYPE_H
#define GPC_BY_TYPE_H

void define_by_type_primitives (void);

#endif
