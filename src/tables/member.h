/* The type of the values that a class accepts: `instance-of'.  */

#ifndef GPC_MEMBER_H
#define GPC_MEMBER_H

void define_member_primitives (void);

#endif
