/* Adding, removing and promoting instances, and declaring subtypes.  */

#ifndef GPC_DECLARE_H
#define GPC_DECLARE_H

void define_declare_primitives (void);

#endif
