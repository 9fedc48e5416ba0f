/* Signatures of C functions: parsed once, and prepared for libffi.  The public
   header gives their syntax.  */

#ifndef GPC_SIGNATURE_H
#define GPC_SIGNATURE_H

#include "types/type.h"

#include <ffi.h>

#define PARAMETER_LIMIT 64

enum c_kind
{
  C_VOID,
  C_BOOL,
  C_SIGNED,
  C_UNSIGNED,
  C_DOUBLE,
  C_STRING,
  C_OBJECT,
  C_POINTER,
  C_SCM,
  C_SCM_POINTER
};

struct c_type
{
  const char *name;
  size_t size;
  const struct type *object_type; /* Of the form TYPE_GOOPS or TYPE_SMOB.  */
  SCM initialise; /* Fills the other slots of a fresh object, or is #f.  */
  enum c_kind kind;
  bool nullable;
  bool is_new; /* The receiver owns it.  */
};

/* In the collector's memory, as is all that it points to.  */
struct c_signature
{
  ffi_cif cif;
  struct c_type result;
  size_t count;
  struct c_type parameters[];
};

struct c_signature *parse_signature (const char *text, SCM object_types,
                                     const char *who);

_Noreturn void refuse_signature (const char *text, const char *problem,
                                 const char *who);

#endif
