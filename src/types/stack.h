/* Types nest deeply and are walked by recursion, and a host's thread may have
   a small stack.  */

#ifndef GPC_STACK_H
#define GPC_STACK_H

/* Raise out-of-range if the calling thread's stack is nearly used up.  */
void check_stack_room (void);

/* The same for a walk that is DEPTH calls deep.  Shallow ones pay nothing.  */
static inline void
check_stack (unsigned depth)
{
  if (depth >= 16)
    check_stack_room ();
}

#endif
