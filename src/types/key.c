/* From keys and values to kinds.  */

#include "types/key.h"

#include "types/record.h"

#include <math.h>

_Static_assert(KIND_C64 - KIND_BYTEVECTOR
                   == SCM_ARRAY_ELEMENT_TYPE_C64 - SCM_ARRAY_ELEMENT_TYPE_VU8,
               "each type of bytevector has a kind");

static kind_set
flag_kind (SCM flag)
{
  switch (SCM_UNPACK (flag))
    {
    case SCM_BOOL_T_BITS:
      return KIND (TRUE);
    case SCM_BOOL_F_BITS:
      return KIND (FALSE);
    case SCM_ELISP_NIL_BITS:
      return KIND (NIL);
    case SCM_EOL_BITS:
      return KIND (NULL);
    case SCM_EOF_VAL_BITS:
      return KIND (EOF);
    case SCM_UNSPECIFIED_BITS:
      return KIND (UNSPECIFIED);
    default:
      return KIND (OTHER);
    }
}

static kind_set
struct_kind (SCM vtable)
{
  if (is_record_type (vtable))
    return KIND (RECORD);
  return SCM_VTABLE_FLAG_IS_SET (vtable, SCM_VTABLE_FLAG_APPLICABLE)
             ? KIND (APPLICABLE_STRUCT)
             : KIND (OTHER_STRUCT);
}

static kind_set
smob_kind (scm_t_bits tag)
{
  if (tag == (scm_t_bits)scm_tc16_charset)
    return KIND (CHAR_SET);
  if (tag == scm_tc16_port_with_ps)
    return KIND (PRINTER_PORT);
  if (tag == scm_tc16_promise)
    return KIND (PROMISE);
  return scm_smobs[SCM_TC2SMOBNUM (tag)].apply ? KIND (APPLICABLE_SMOB)
                                               : KIND (OTHER);
}

static kind_set
number_kinds (scm_t_bits tag)
{
  switch (tag)
    {
    case scm_tc16_big:
      return KIND (BIGNUM);
    case scm_tc16_fraction:
      return KIND (FRACTION);
    case scm_tc16_real:
      return FLONUM_KINDS;
    default:
      return KIND (COMPLEX);
    }
}

const kind_set kinds_by_tag[0x80] = {
  [KEY_IGNORED] = ALL_KINDS,
  [KEY_FIXNUM] = KIND (FIXNUM),
  [KEY_CHAR] = KIND (CHAR),
  [KEY_PAIR] = KIND (PAIR),
  [scm_tc7_symbol] = KIND (SYMBOL),
  [scm_tc7_keyword] = KIND (KEYWORD),
  [scm_tc7_string] = KIND (STRING),
  [scm_tc7_vector] = KIND (VECTOR),
  [scm_tc7_bitvector] = KIND (BITVECTOR),
  [scm_tc7_array] = KIND (ARRAY),
  [scm_tc7_hashtable] = KIND (HASH_TABLE),
  [scm_tc7_weak_table] = KIND (HASH_TABLE),
  [scm_tc7_port] = PORT_KINDS,
  [scm_tc7_program] = KIND (PROGRAM),
  [scm_tc7_variable] = KIND (VARIABLE),
  [scm_tc7_fluid] = KIND (FLUID),
  [scm_tc7_pointer] = KIND (POINTER),
  [scm_tc7_atomic_box] = KIND (ATOMIC_BOX),
};

kind_set
find_key_kinds (value_key key)
{
  if (key_is_literal (key))
    key = key_of (SCM_PACK (key));
  if (key < COUNT_OF (kinds_by_tag) && kinds_by_tag[key])
    return kinds_by_tag[key];
  if (key_is_literal (key))
    return flag_kind (SCM_PACK (key));
  if (key_is_struct (key))
    return struct_kind (key_vtable (key));

  const scm_t_bits tag = key & 0x7f;
  if (tag == scm_tc7_number)
    return number_kinds (key);
  if (tag == scm_tc7_bytevector)
    return KIND (BYTEVECTOR) << ((key >> 8) - SCM_ARRAY_ELEMENT_TYPE_VU8);
  if (tag == scm_tc7_smob)
    return smob_kind (key);
  return KIND (OTHER);
}

kind_set
value_kinds (SCM value)
{
  if (!SCM_REALP (value))
    return key_kinds (key_of (value));
  const double number = SCM_REAL_VALUE (value);
  if (!isfinite (number))
    return KIND (NON_FINITE_FLONUM);
  return scm_is_integer (value) ? KIND (WHOLE_FLONUM)
                                : KIND (FRACTIONAL_FLONUM);
}
