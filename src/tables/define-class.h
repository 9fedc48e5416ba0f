/* Defining classes and overloads, and defining a class again.  */

#ifndef GPC_DEFINE_CLASS_H
#define GPC_DEFINE_CLASS_H

#include "tables/class.h"

/* The list of operations that INSTANCE needs and does not give.  */
SCM definition_missing_methods (const struct definition *definition,
                                const struct instance *instance);

void define_class_definition_primitives (void);

#endif
