/* Plain C functions as Scheme procedures.  */

#ifndef GPC_C_FUNCTION_H
#define GPC_C_FUNCTION_H

void init_c_function (void);
void define_c_function_primitives (void);

#endif
