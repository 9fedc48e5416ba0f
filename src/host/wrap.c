/* Making a foreign object or SMOB around a pointer from C.  Guile's
   constructors add the finalizer, which would free what C only lends.  */

#include "host/wrap.h"

#include "host/host.h"
#include "types/goops.h"

/* A SMOB has at most three slots, and its tag does not say how many.  */
static SCM
wrap_in_smob (scm_t_bits tag, scm_t_bits pointer, bool is_new)
{
  if (is_new)
    return scm_new_double_smob (tag, pointer, 0, 0);
  SCM smob = scm_words (tag, 4);
  SCM_SET_SMOB_DATA (smob, pointer);
  return smob;
}

static SCM
allocate_lent (SCM class)
{
  /* Only `allocate-instance' can set up the slots of such an object.  */
  if (goops_is_redefinable (class))
    wrong_type ("object", "a class that is not redefinable, for a lent pointer",
                class);
  const size_t size = SCM_VTABLE_SIZE (class);
  SCM object
      = scm_words (SCM_UNPACK (class) + scm_tc3_struct, (uint32_t)size + 1);
  for (size_t i = 1; i < size; i++)
    if (!SCM_VTABLE_FIELD_IS_UNBOXED (class, i))
      SCM_STRUCT_SLOT_SET (object, i, SCM_BOOL_F);
  return object;
}

SCM
wrap_pointer (const struct c_type *type, void *pointer)
{
  SCM datum = type->object_type->datum;
  if (type->object_type->form == TYPE_SMOB)
    return wrap_in_smob (scm_to_uintptr_t (datum), (scm_t_bits)pointer,
                         type->is_new);

  SCM object = type->is_new
                   ? scm_call_1 (host_procedure ("allocate-owned"), datum)
                   : allocate_lent (datum);
  /* First, so that the finalizer has it even if an initial value raises.  */
  SCM_STRUCT_DATA_SET (object, 0, (scm_t_bits)pointer);
  if (scm_is_true (type->initialise))
    scm_call_1 (type->initialise, object);
  return object;
}
