/* Scheme procedures as plain C function pointers.  */

#ifndef GPC_FUNCTION_POINTER_H
#define GPC_FUNCTION_POINTER_H

#include "predicate-classes.h"

#include <stdbool.h>

gpc_t_function make_function_pointer (SCM procedure, const char *signature,
                                      SCM object_types, gpc_t_handler handler,
                                      void *data);

/* Whether FUNCTION was live.  */
bool release_function_pointer (gpc_t_function function);

void init_function_pointer (void);
void define_function_pointer_primitives (void);

#endif
