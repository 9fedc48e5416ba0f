/* The primitives that a call goes through.  C chooses, and Scheme calls.  */

#ifndef GPC_DISPATCH_H
#define GPC_DISPATCH_H

void define_dispatch_primitives (void);

#endif
