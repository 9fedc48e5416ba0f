/* GOOPS classes as types.  Nothing here loads GOOPS: whoever has a class has
   loaded it.  */

#ifndef GPC_GOOPS_H
#define GPC_GOOPS_H

#include "types/type.h"

/* Whether OBJECT is a GOOPS class, or the vtable of a GOOPS instance.  */
static inline bool
is_goops_class (SCM object)
{
  /* Not SCM_CLASSP, which is true of every vtable.  */
  return SCM_STRUCTP (object)
         && (SCM_STRUCT_VTABLE_FLAGS (object) & SCM_CLASSF_METACLASS)
                == SCM_CLASSF_METACLASS;
}

/* Whether the ancestors of CLASS can change, so that its key says nothing.  */
static inline bool
goops_is_redefinable (SCM class)
{
  return SCM_VTABLE_FLAG_IS_SET (class, SCM_VTABLE_FLAG_GOOPS_INDIRECT);
}

bool goops_descends (SCM class, SCM ancestor);

const struct type *goops_type (SCM class);

/* Whether only instances made by `make' have the GOOPS type TYPE.  */
static inline bool
goops_has_only_instances (const struct type *type)
{
  return type->may == NON_RECORD_STRUCT_KINDS;
}

void init_goops (void);

#endif
