/* Warning of a declaration that takes all the calls of other instances.  */

#ifndef GPC_HIDING_H
#define GPC_HIDING_H

#include "tables/class.h"

/* INSTANCE has been declared on the way from the table OLD to NEW.  Unless that
   is NULL, it has replaced FORMER, and has not kept its place.  */
void warn_of_hiding (const struct table *old, const struct table *new,
                     const struct instance *instance,
                     const struct instance *former);

#endif
