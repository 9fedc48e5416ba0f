/* A value's key: all that a cache may remember about it, in one word.

   An odd key stands for many values.  It is a struct's first word (its vtable
   plus one, which keeps the vtable alive), a heap object's tag, or one of the
   constants below.  An even key is one value, standing for itself: #t, '()
   and the like always, and a value that a `one-of' names where the table asks
   for it.

   Kinds divide all values into disjoint sets, so that each of Guile's type
   predicates is a set of kinds.  A key covers one kind or a few.  */

#ifndef GPC_KEY_H
#define GPC_KEY_H

#include "object.h"

typedef scm_t_bits value_key;

/* No Guile object has the three-bit tag that these have.  */
enum
{
  KEY_IGNORED = scm_tc3_unused, /* Stands for every value.  */
  KEY_FIXNUM = scm_tc3_unused + 8,
  KEY_CHAR = scm_tc3_unused + 16,
  KEY_PAIR = scm_tc3_unused + 24
};

enum kind
{
  KIND_FIXNUM,
  KIND_BIGNUM,
  KIND_FRACTION,
  KIND_WHOLE_FLONUM,
  KIND_FRACTIONAL_FLONUM,
  KIND_NON_FINITE_FLONUM,
  KIND_COMPLEX,
  KIND_CHAR,
  KIND_TRUE,
  KIND_FALSE,
  KIND_NIL,
  KIND_NULL,
  KIND_EOF,
  KIND_UNSPECIFIED,
  KIND_PAIR,
  KIND_SYMBOL,
  KIND_KEYWORD,
  KIND_STRING,
  KIND_VECTOR,
  KIND_BYTEVECTOR, /* Plain; then SRFI 4's, in the order of Guile's tags.  */
  KIND_U8,
  KIND_S8,
  KIND_U16,
  KIND_S16,
  KIND_U32,
  KIND_S32,
  KIND_U64,
  KIND_S64,
  KIND_F32,
  KIND_F64,
  KIND_C32,
  KIND_C64,
  KIND_BITVECTOR,
  KIND_ARRAY,
  KIND_HASH_TABLE,
  KIND_INPUT_PORT,
  KIND_OUTPUT_PORT,
  KIND_DUPLEX_PORT,
  KIND_INERT_PORT,
  KIND_PRINTER_PORT, /* What a printer gets: an `output-port?' but no `port?'.
                      */
  KIND_PROGRAM,
  KIND_VARIABLE,
  KIND_FLUID,
  KIND_POINTER,
  KIND_ATOMIC_BOX,
  KIND_RECORD,
  KIND_APPLICABLE_STRUCT,
  KIND_OTHER_STRUCT,
  KIND_CHAR_SET,
  KIND_PROMISE,
  KIND_APPLICABLE_SMOB,
  KIND_OTHER,
  KIND_COUNT
};

typedef uint64_t kind_set;

#define KIND(name) ((kind_set)1 << KIND_##name)
#define ALL_KINDS (KIND (COUNT) - 1)
#define EXACT_INTEGER_KINDS (KIND (FIXNUM) | KIND (BIGNUM))
#define FLONUM_KINDS                                                           \
  (KIND (WHOLE_FLONUM) | KIND (FRACTIONAL_FLONUM) | KIND (NON_FINITE_FLONUM))
#define REAL_KINDS (EXACT_INTEGER_KINDS | KIND (FRACTION) | FLONUM_KINDS)
#define NUMBER_KINDS (REAL_KINDS | KIND (COMPLEX))
#define BYTEVECTOR_KINDS (2 * KIND (C64) - KIND (BYTEVECTOR))
#define NULL_KINDS (KIND (NULL) | KIND (NIL))
#define PORT_KINDS                                                             \
  (KIND (INPUT_PORT) | KIND (OUTPUT_PORT) | KIND (DUPLEX_PORT)                 \
   | KIND (INERT_PORT))
#define NON_RECORD_STRUCT_KINDS (KIND (APPLICABLE_STRUCT) | KIND (OTHER_STRUCT))
/* Kinds that have one value.  */
#define SINGLETON_KINDS                                                        \
  (KIND (TRUE) | KIND (FALSE) | NULL_KINDS | KIND (EOF) | KIND (UNSPECIFIED))
/* Kinds whose values can serve as their own key: `eqv?' is `eq?' on them.  */
#define LITERAL_KINDS                                                          \
  (KIND (FIXNUM) | KIND (CHAR) | KIND (SYMBOL) | KIND (KEYWORD))

/* Keeps the compiler from turning a branch into arithmetic.  Where types are
   mixed, the processor must guess wrong once in each call.  It loses less if
   that happens here than at the jump to the method, which it then foresees.  */
#define KEEP_BRANCH() __asm__ volatile("")

static inline value_key
key_of (SCM value)
{
  if (SCM_I_INUMP (value))
    {
      KEEP_BRANCH ();
      return KEY_FIXNUM;
    }
  if (SCM_CHARP (value))
    {
      KEEP_BRANCH ();
      return KEY_CHAR;
    }
  if (SCM_IMP (value))
    return SCM_UNPACK (value);

  const scm_t_bits word = SCM_CELL_WORD_0 (value);
  if (SCM_LIKELY ((word & 7) == scm_tc3_struct))
    return word;
  if (!(word & 1))
    {
      KEEP_BRANCH ();
      return KEY_PAIR;
    }
  const scm_t_bits tag = word & 0x7f;
  if (SCM_UNLIKELY (tag == scm_tc7_bytevector))
    return SCM_BYTEVECTOR_ELEMENT_TYPE (value) << 8 | tag;
  return tag == scm_tc7_number || tag == scm_tc7_smob ? word & 0xffff : tag;
}

static inline bool
key_is_literal (value_key key)
{
  return (key & 1) == 0;
}

static inline bool
key_is_struct (value_key key)
{
  return (key & 7) == scm_tc3_struct;
}

static inline SCM
key_vtable (value_key key)
{
  return SCM_PACK (key - scm_tc3_struct);
}

/* The kinds that values with this key can have.  */
kind_set find_key_kinds (value_key key);

/* The same for the keys that are small odd numbers, or 0.  */
INTERNAL const kind_set kinds_by_tag[0x80];

static inline kind_set
key_kinds (value_key key)
{
  return key < COUNT_OF (kinds_by_tag) && kinds_by_tag[key]
             ? kinds_by_tag[key]
             : find_key_kinds (key);
}

/* The same for one value, as narrow as stays true while the value lives.  */
kind_set value_kinds (SCM value);

#endif
