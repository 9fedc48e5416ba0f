/* Converting values between Scheme and C.  */

#include "host/convert.h"

#include "host/wrap.h"

#include <math.h>

static uint64_t
unsigned_max (const struct c_type *type)
{
  return UINT64_MAX >> (64 - 8 * type->size);
}

static int64_t
signed_max (const struct c_type *type)
{
  return (int64_t)(unsigned_max (type) >> 1);
}

/* A subclass will not do: it may have its slots in another order.  */
static bool
is_object_of (const struct type *type, SCM value)
{
  return type->form == TYPE_SMOB
             ? key_of (value) == scm_to_uintptr_t (type->datum)
             : SCM_STRUCTP (value)
                   && scm_is_eq (SCM_STRUCT_VTABLE (value), type->datum);
}

/* In a SMOB and in a foreign object alike, the first slot is the second word.
 */
static void *
object_pointer (SCM object)
{
  return (void *)SCM_CELL_WORD_1 (object);
}

bool
fits_c_type (const struct c_type *type, SCM value)
{
  if (type->nullable && scm_is_eq (value, SCM_BOOL_F))
    return true;
  switch (type->kind)
    {
    case C_BOOL:
      return scm_is_bool (value);
    case C_SIGNED:
      return scm_is_signed_integer (value, -signed_max (type) - 1,
                                    signed_max (type));
    case C_UNSIGNED:
      return scm_is_unsigned_integer (value, 0, unsigned_max (type));
    case C_DOUBLE:
      /* An exact number beyond the doubles would silently become infinite.  */
      return SCM_REALP (value)
             || (scm_is_real (value) && isfinite (scm_to_double (value)));
    case C_STRING:
      return scm_is_string (value)
             && scm_is_false (scm_string_index (value, SCM_MAKE_CHAR (0),
                                                SCM_UNDEFINED, SCM_UNDEFINED));
    case C_POINTER:
      return SCM_POINTER_P (value);
    case C_OBJECT:
      return is_object_of (type->object_type, value)
             && (type->nullable || object_pointer (value));
    default:
      return true;
    }
}

void
refuse_misfit (const struct c_type *type, SCM value, SCM what, const char *who)
{
  const bool too_large
      = type->kind == C_DOUBLE
            ? scm_is_real (value)
            : (type->kind == C_SIGNED || type->kind == C_UNSIGNED)
                  && scm_is_exact_integer (value);
  const char *reason = "";
  if (type->kind == C_STRING && scm_is_string (value))
    reason = ": it has a NUL character";
  else if (type->kind == C_OBJECT)
    reason = is_object_of (type->object_type, value)
                 ? ": its pointer is NULL"
                 : ": it is not of that object's type";
  refuse (too_large ? "out-of-range" : "wrong-type-arg", who,
          "~A, ~S, does not fit the C type ~A~A",
          scm_list_4 (what, value, scm_from_utf8_string (type->name),
                      scm_from_utf8_string (reason)));
}

/* Integers.  TARGET and SOURCE may have room for only the type's own size.  */

static bool
is_widened (const struct c_type *type, enum c_place place)
{
  return place == AS_RESULT && type->size < sizeof (ffi_arg);
}

/* BITS has a negative number sign-extended, as a widened result must be.  */
static void
store_integer (const struct c_type *type, enum c_place place, uint64_t bits,
               void *target)
{
  if (is_widened (type, place))
    *(ffi_arg *)target = (ffi_arg)bits;
  else if (type->size == 1)
    *(uint8_t *)target = (uint8_t)bits;
  else if (type->size == 2)
    *(uint16_t *)target = (uint16_t)bits;
  else if (type->size == 4)
    *(uint32_t *)target = (uint32_t)bits;
  else
    *(uint64_t *)target = bits;
}

static uint64_t
load_bits (const struct c_type *type, enum c_place place, const void *source)
{
  if (is_widened (type, place))
    return *(const ffi_arg *)source & unsigned_max (type);
  if (type->size == 1)
    return *(const uint8_t *)source;
  if (type->size == 2)
    return *(const uint16_t *)source;
  return type->size == 4 ? *(const uint32_t *)source
                         : *(const uint64_t *)source;
}

static SCM
load_signed (const struct c_type *type, enum c_place place, const void *source)
{
  const uint64_t sign = (uint64_t)signed_max (type) + 1;
  return scm_from_int64 (
      (int64_t)((load_bits (type, place, source) ^ sign) - sign));
}

/* Pointers.  */

static void *
to_pointer (const struct c_type *type, SCM *value)
{
  if (type->kind == C_SCM_POINTER)
    return value;
  if (type->kind == C_SCM)
    return from_scm (*value);
  if (scm_is_false (*value))
    return NULL;
  if (type->kind == C_POINTER)
    return scm_to_pointer (*value);
  return type->kind == C_STRING ? scm_to_utf8_string (*value)
                                : object_pointer (*value);
}

static SCM
from_pointer (const struct c_type *type, void *pointer)
{
  if (!pointer)
    return SCM_BOOL_F;
  switch (type->kind)
    {
    case C_STRING:
      return scm_from_utf8_string (pointer);
    case C_OBJECT:
      return wrap_pointer (type, pointer);
    case C_POINTER:
      return scm_from_pointer (pointer, NULL);
    case C_SCM_POINTER:
      return SCM_UNPACK (*(const SCM *)pointer) ? *(const SCM *)pointer
                                                : SCM_BOOL_F;
    default:
      return to_scm (pointer);
    }
}

void
store_c_value (const struct c_type *type, enum c_place place, SCM *value,
               void *target)
{
  switch (type->kind)
    {
    case C_VOID:
      break;
    case C_BOOL:
      store_integer (type, place, scm_is_true (*value), target);
      break;
    case C_SIGNED:
      store_integer (type, place, (uint64_t)scm_to_int64 (*value), target);
      break;
    case C_UNSIGNED:
      store_integer (type, place, scm_to_uint64 (*value), target);
      break;
    case C_DOUBLE:
      *(double *)target = scm_to_double (*value);
      break;
    default:
      *(void **)target = to_pointer (type, value);
    }
}

SCM
load_c_value (const struct c_type *type, enum c_place place, const void *source)
{
  switch (type->kind)
    {
    case C_VOID:
      return SCM_UNSPECIFIED;
    case C_BOOL:
      return scm_from_bool (load_bits (type, place, source) != 0);
    case C_SIGNED:
      return load_signed (type, place, source);
    case C_UNSIGNED:
      return scm_from_uint64 (load_bits (type, place, source));
    case C_DOUBLE:
      return scm_from_double (*(const double *)source);
    default:
      return from_pointer (type, *(void *const *)source);
    }
}
