/* What `next-instance' calls, once a search has chosen the instance.  */

#ifndef GPC_GOING_ON_H
#define GPC_GOING_ON_H

void define_going_on_primitives (void);

#endif
