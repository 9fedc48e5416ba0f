/* Defining classes and overloads, and defining a class again.  */

#ifndef GPC_DEFINITION_H
#define GPC_DEFINITION_H

#include "tables/class.h"

/* The list of operations that INSTANCE needs and does not give.  */
SCM definition_missing_methods (const struct definition *definition,
                                const struct instance *instance);

void define_definition_primitives (void);

#endif
