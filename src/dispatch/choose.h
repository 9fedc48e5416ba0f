/* The primitives that a call goes through.  C chooses, and Scheme calls.  */

#ifndef GPC_CHOOSE_H
#define GPC_CHOOSE_H

void define_choose_primitives (void);

#endif
