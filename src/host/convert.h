/* Converting values between Scheme and C.  */

#ifndef GPC_CONVERT_H
#define GPC_CONVERT_H

#include "host/signature.h"

/* Room for a C value of any supported type.  libffi passes an integer argument
   at its own size, but widens a small integer result to an `ffi_arg'.  */
union c_value
{
  uint8_t u8;
  uint16_t u16;
  uint32_t u32;
  uint64_t u64;
  ffi_arg widened;
  double real;
  void *pointer;
};

enum c_place
{
  AS_ARGUMENT,
  AS_RESULT
};

bool fits_c_type (const struct c_type *type, SCM value);

/* Raise the error for a VALUE that does not fit.  WHAT is "argument 2", say. */
_Noreturn void refuse_misfit (const struct c_type *type, SCM value, SCM what,
                              const char *who);

/* Store *VALUE, which fits, at TARGET.  A string is copied with `malloc'.  */
void store_c_value (const struct c_type *type, enum c_place place, SCM *value,
                    void *target);

/* A string is copied.  An object gets no finalizer unless its type is new.  */
SCM load_c_value (const struct c_type *type, enum c_place place,
                  const void *source);

#endif
