/* Making a foreign object or SMOB around a pointer from C.  */

#ifndef GPC_WRAP_H
#define GPC_WRAP_H

#include "host/signature.h"

/* An object of TYPE's object type.  It gets the finalizer only if TYPE is new.
 */
SCM wrap_pointer (const struct c_type *type, void *pointer);

#endif
