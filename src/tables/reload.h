/* Reloading.  Each `define-module' starts a new loading of its module.  What a
   later loading declares again goes where a fresh run would have put it: in the
   old one's place among other modules' instances, and in the order of the
   source among its own.  */

#ifndef GPC_RELOAD_H
#define GPC_RELOAD_H

#include "tables/class.h"

/* Give INSTANCE its serial in TABLE, from which the list REPLACED will go.
   Returns true if that is the newest.  */
bool place_instance (const struct table *table, struct instance *instance,
                     SCM replaced);

/* Whether the file in which INSTANCE has replaced FORMER seems to be running,
   and to have OTHER further down.  */
bool will_be_declared_again (const struct instance *other,
                             const struct instance *instance,
                             const struct instance *former);

void init_reload (void);
void define_reload_primitives (void);

#endif
