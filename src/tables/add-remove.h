/* Adding and removing instances, and declaring subtypes.  */

#ifndef GPC_ADD_REMOVE_H
#define GPC_ADD_REMOVE_H

#include "tables/class.h"

/* Raise an error unless INSTANCE has the methods that DEFINITION asks for.  */
void check_methods (const struct definition *definition,
                    const struct instance *instance);

/* OBJECT, which must be an instance that no table has, and now will.  */
struct instance *claim_instance (SCM object, const char *who);

/* The list of TABLE's instances that INSTANCE would replace.  */
SCM replaced_by (struct table *table, const struct instance *instance);

/* LAYER with INSTANCE as its newest.  */
struct layer *layer_with (struct layer *layer, struct instance *instance);

void init_add_remove (void);
void define_add_remove_primitives (void);

#endif
