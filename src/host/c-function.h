/* Plain C functions as Scheme procedures.  */

#ifndef GPC_C_FUNCTION_H
#define GPC_C_FUNCTION_H

#include "predicate-classes.h"

SCM make_c_procedure (const char *name, gpc_t_function function,
                      const char *signature, SCM object_types);
SCM make_c_predicate (const char *name, gpc_t_function function,
                      const char *signature, SCM object_types);

void init_c_function (void);
void define_c_function_primitives (void);

#endif
