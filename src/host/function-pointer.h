/* Scheme procedures as plain C function pointers.  */

#ifndef GPC_FUNCTION_POINTER_H
#define GPC_FUNCTION_POINTER_H

void init_function_pointer (void);
void define_function_pointer_primitives (void);

#endif
