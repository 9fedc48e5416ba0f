/* The types of values.  */

#include "types/value-type.h"

#include "types/goops.h"
#include "types/smob.h"

struct value_type
{
  kind_set kinds;
  const char *module, *name;
};

/* The first that fits counts.  Each is a known predicate (known.c).  */
static const struct value_type value_types[] = {
  { EXACT_INTEGER_KINDS, "guile", "exact-integer?" },
  { REAL_KINDS, "guile", "real?" },
  { NUMBER_KINDS, "guile", "number?" },
  { KIND (TRUE) | KIND (FALSE) | KIND (NIL), "guile", "boolean?" },
  { KIND (NULL) | KIND (PAIR), "guile", "list?" },
  { KIND (CHAR), "guile", "char?" },
  { KIND (SYMBOL), "guile", "symbol?" },
  { KIND (KEYWORD), "guile", "keyword?" },
  { KIND (STRING), "guile", "string?" },
  { KIND (VECTOR), "guile", "vector?" },
  { BYTEVECTOR_KINDS, "rnrs bytevectors", "bytevector?" },
  { KIND (BITVECTOR), "guile", "bitvector?" },
  { KIND (ARRAY), "guile", "array?" },
  { KIND (HASH_TABLE), "guile", "hash-table?" },
  { PORT_KINDS, "guile", "port?" },
  { KIND (PRINTER_PORT), "guile", "output-port?" },
  { KIND (PROGRAM) | KIND (APPLICABLE_STRUCT), "guile", "procedure?" },
  { KIND (OTHER_STRUCT), "guile", "struct?" },
  { KIND (EOF), "guile", "eof-object?" },
  { KIND (UNSPECIFIED), "guile", "unspecified?" },
  { KIND (VARIABLE), "guile", "variable?" },
  { KIND (FLUID), "guile", "fluid?" },
  { KIND (CHAR_SET), "guile", "char-set?" },
  { KIND (PROMISE), "guile", "promise?" },
  { KIND (POINTER), "system foreign", "pointer?" },
  { KIND (ATOMIC_BOX), "ice-9 atomic", "atomic-box?" },
};

/* A record type, a GOOPS class or the predicate of a SMOB type; else an index
 * of the above, or their count.  */
static SCM
key_type (value_key key)
{
  if (key_is_struct (key)
      && (is_record_type (key_vtable (key))
          || is_goops_class (key_vtable (key))))
    return key_vtable (key);
  const kind_set kinds = key_kinds (key);
  if ((key & 0x7f) == scm_tc7_smob
      && kinds & (KIND (APPLICABLE_SMOB) | KIND (OTHER)))
    return smob_predicate (key);
  size_t i = 0;
  while (i < COUNT_OF (value_types) && !(value_types[i].kinds & kinds))
    i++;
  return scm_from_size_t (i);
}

bool
kinds_mix_types (kind_set kinds)
{
  for (size_t i = 0; i < COUNT_OF (value_types); i++)
    if (value_types[i].kinds & kinds)
      return kinds & ~value_types[i].kinds;
  return false;
}

enum verdict
one_type_verdict (value_key a, value_key b)
{
  if (a == KEY_IGNORED || b == KEY_IGNORED)
    return VERDICT_TEST;
  if (!scm_is_eq (key_type (a), key_type (b)))
    return VERDICT_NO;
  return a == KEY_PAIR || b == KEY_PAIR ? VERDICT_TEST : VERDICT_YES;
}

/* Primitives.  */

/* As `%type-source' would return it.  */
static SCM
value_type (SCM value)
{
  static _Atomic (void *) predicates[COUNT_OF (value_types)];
  if (scm_is_pair (value) && scm_is_false (scm_list_p (value)))
    return module_value ("guile", "pair?");
  SCM type = key_type (key_of (value));
  if (!SCM_I_INUMP (type))
    return type;
  const size_t i = scm_to_size_t (type);
  if (i == COUNT_OF (value_types))
    return SCM_BOOL_T;
  if (!predicates[i])
    predicates[i]
        = from_scm (module_value (value_types[i].module, value_types[i].name));
  return to_scm (predicates[i]);
}

void
define_value_type_primitives (void)
{
  define_primitive ("%value-type", 1, 0, value_type);
}
