/* The public functions that deal in classes and instances.  They go through the
   same Scheme procedures as the macros do.  */

#ifndef GPC_HOST_H
#define GPC_HOST_H

#include "predicate-classes.h"

/* The procedure NAME of (predicate-classes internal run host), loaded if need
 * be.
 */
SCM host_procedure (const char *name);

void define_host_primitives (void);

#endif
