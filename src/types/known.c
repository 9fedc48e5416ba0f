/* Recognising predicates.  */

#include "types/known.h"

#include "types/goops.h"
#include "types/record.h"

struct builtin
{
  const char *module, *name;
  kind_set kinds;
};

#define INTEGER_KINDS (EXACT_INTEGER_KINDS | KIND (WHOLE_FLONUM))
#define BOOLEAN_KINDS (KIND (TRUE) | KIND (FALSE) | KIND (NIL))

static const struct builtin builtins[] = {
  { "guile", "exact-integer?", EXACT_INTEGER_KINDS },
  { "guile", "integer?", INTEGER_KINDS },
  { "guile", "rational?", REAL_KINDS & ~KIND (NON_FINITE_FLONUM) },
  { "guile", "real?", REAL_KINDS },
  { "guile", "complex?", REAL_KINDS | KIND (COMPLEX) },
  { "guile", "number?", REAL_KINDS | KIND (COMPLEX) },
  { "guile", "char?", KIND (CHAR) },
  { "guile", "boolean?", BOOLEAN_KINDS },
  { "guile", "not", KIND (FALSE) | KIND (NIL) },
  { "guile", "null?", NULL_KINDS },
  { "guile", "nil?", NULL_KINDS | KIND (FALSE) },
  { "guile", "eof-object?", KIND (EOF) },
  { "guile", "unspecified?", KIND (UNSPECIFIED) },
  { "guile", "pair?", KIND (PAIR) },
  { "guile", "symbol?", KIND (SYMBOL) },
  { "guile", "keyword?", KIND (KEYWORD) },
  { "guile", "string?", KIND (STRING) },
  { "guile", "vector?", KIND (VECTOR) },
  { "guile", "bitvector?", KIND (BITVECTOR) },
  { "guile", "array?",
    KIND (STRING) | KIND (VECTOR) | KIND (BYTEVECTOR) | KIND (BITVECTOR)
        | KIND (ARRAY) },
  { "guile", "hash-table?", KIND (HASH_TABLE) },
  { "guile", "port?", PORT_KINDS },
  { "guile", "input-port?", KIND (INPUT_PORT) | KIND (DUPLEX_PORT) },
  { "guile", "output-port?",
    KIND (OUTPUT_PORT) | KIND (DUPLEX_PORT) | KIND (PRINTER_PORT) },
  { "guile", "procedure?",
    KIND (PROGRAM) | KIND (APPLICABLE_STRUCT) | KIND (APPLICABLE_SMOB) },
  { "guile", "variable?", KIND (VARIABLE) },
  { "guile", "fluid?", KIND (FLUID) },
  { "guile", "record?", KIND (RECORD) },
  { "guile", "struct?", KIND (RECORD) | NON_RECORD_STRUCT_KINDS },
  { "guile", "char-set?", KIND (CHAR_SET) },
  { "guile", "promise?", KIND (PROMISE) },
  { "rnrs bytevectors", "bytevector?", KIND (BYTEVECTOR) },
};

/* Not worth loading their modules for, until one turns up.  */
static const struct builtin late_builtins[] = {
  { "ice-9 atomic", "atomic-box?", KIND (ATOMIC_BOX) },
  { "system foreign", "pointer?", KIND (POINTER) },
};

/* Open addressing on the procedure's address; read-only after start.  */
#define BUILTIN_SLOT_BITS 8
static const struct type *builtin_types[1 << BUILTIN_SLOT_BITS];

/* Applicable structs: procedure, type description, form, and one field that
   is the Scheme layer's own.  */
static SCM predicate_vtable;
enum
{
  PREDICATE_TYPE_FIELD = 1,
  PREDICATE_FORM_FIELD
};

static const struct type **
builtin_slot (SCM procedure)
{
  size_t i = mix (0, SCM_UNPACK (procedure)) >> (64 - BUILTIN_SLOT_BITS);
  while (builtin_types[i] && !scm_is_eq (builtin_types[i]->test, procedure))
    i = (i + 1) % COUNT_OF (builtin_types);
  return &builtin_types[i];
}

static const struct type *
describe_builtin (const struct builtin *builtin)
{
  SCM test = module_value (builtin->module, builtin->name);
  return type_leaf (TYPE_KINDS, test, test, builtin->kinds, builtin->kinds);
}

static SCM
quick_type_of_struct (SCM predicate)
{
  if (is_goops_class (predicate))
    return to_scm (goops_type (predicate));
  if (scm_is_eq (SCM_STRUCT_VTABLE (predicate), predicate_vtable)
      && is_type (SCM_STRUCT_SLOT_REF (predicate, PREDICATE_TYPE_FIELD)))
    return SCM_STRUCT_SLOT_REF (predicate, PREDICATE_TYPE_FIELD);
  return is_record_type (predicate) ? predicate : SCM_BOOL_F;
}

SCM
quick_type (SCM predicate, const char *who)
{
  if (SCM_PROGRAM_P (predicate))
    {
      const struct type *builtin = *builtin_slot (predicate);
      if (builtin)
        return to_scm (builtin);
      SCM record_type = record_predicate_type (predicate);
      return scm_is_true (record_type) ? record_type : predicate;
    }
  SCM known
      = SCM_STRUCTP (predicate) ? quick_type_of_struct (predicate) : SCM_BOOL_F;
  if (scm_is_true (known))
    return known;
  if (!is_type (predicate) && scm_is_false (scm_procedure_p (predicate)))
    wrong_type (who, "a predicate (a procedure, record type or GOOPS class)",
                predicate);
  return predicate;
}

static const struct type *
late_builtin_type (SCM primitive)
{
  for (size_t i = 0; i < COUNT_OF (late_builtins); i++)
    if (scm_is_eq (scm_subr_name (primitive),
                   scm_from_utf8_symbol (late_builtins[i].name)))
      {
        const struct type *type = describe_builtin (&late_builtins[i]);
        if (scm_is_eq (type->test, primitive))
          return type;
      }
  return NULL;
}

static const struct type *
record_type (SCM type)
{
  return type_leaf (TYPE_RECORD, type, SCM_BOOL_F, KIND (RECORD), 0);
}

const struct type *
type_of (SCM predicate, const char *who)
{
  predicate = quick_type (predicate, who);
  if (is_type (predicate))
    return from_scm (predicate);
  if (is_record_type (predicate))
    return record_type (predicate);

  if (SCM_PRIMITIVE_P (predicate))
    {
      const struct type *builtin = late_builtin_type (predicate);
      if (builtin)
        return builtin;
    }
  else if (SCM_PROGRAM_P (predicate))
    {
      SCM type = scm_call_1 (
          scheme_procedure ("run known", "srfi-9-record-type"), predicate);
      if (is_record_type (type))
        return record_type (type);
    }
  return type_leaf (TYPE_UNKNOWN, predicate, predicate, ALL_KINDS, 0);
}

const struct type **
types_of (SCM predicates, size_t *count, const char *who)
{
  const SCM *array = list_to_array (predicates, count, who);
  const struct type **types
      = allocate ((*count + 1) * sizeof (const struct type *));
  for (size_t i = 0; i < *count; i++)
    types[i] = type_of (array[i], who);
  return types;
}

SCM
type_predicate (const struct type *type, SCM form)
{
  return scm_make_struct_no_tail (predicate_vtable,
                                  scm_list_3 (type->test, to_scm (type), form));
}

static SCM
print_predicate (SCM predicate, SCM port)
{
  return scm_display (SCM_STRUCT_SLOT_REF (predicate, PREDICATE_FORM_FIELD),
                      port);
}

/* Primitives.  */

static SCM
type_of_primitive (SCM predicate, SCM who)
{
  return to_scm (type_of (predicate, symbol_to_name (who, "%type-of")));
}

/* What tests for TYPE: a procedure, a record type, or #t for anything.  */
static SCM
type_test (SCM object)
{
  const struct type *type
      = checked_smob (object, type_tag, "%type-test", "a type");
  return scm_is_true (type->test) ? type->test : type->datum;
}

static SCM
add_name_if_bound_to (void *value, SCM name, SCM variable, SCM names)
{
  return SCM_VARIABLEP (variable)
                 && scm_is_eq (SCM_VARIABLE_REF (variable), to_scm (value))
             ? scm_cons (name, names)
             : names;
}

/* The names that OBARRAY binds to VALUE.  Asking a procedure for its name would
   load Guile's debugging modules, which takes longer than loading ours.  */
static SCM
names_of (SCM obarray, SCM value)
{
  if (scm_is_false (scm_hash_table_p (obarray)))
    wrong_type ("%names-of", "a hash table", obarray);
  return scm_internal_hash_fold (add_name_if_bound_to, from_scm (value),
                                 SCM_EOL, obarray);
}

void
init_known (void)
{
  for (size_t i = 0; i < COUNT_OF (builtins); i++)
    {
      const struct type *type = describe_builtin (&builtins[i]);
      *builtin_slot (type->test) = type;
    }
  SCM list_p = scm_c_public_ref ("guile", "list?");
  *builtin_slot (list_p) = type_compose (TYPE_LIST, list_p, &anything_type, 1);

  predicate_vtable = scm_make_struct_no_tail (
      scm_applicable_struct_vtable_vtable,
      scm_list_2 (scm_make_struct_layout (scm_from_utf8_string ("pwpwpwpw")),
                  scm_c_make_gsubr ("print-type", 2, 0, 0, print_predicate)));
  scm_set_struct_vtable_name_x (predicate_vtable,
                                scm_from_utf8_symbol ("type-predicate"));
}

void
define_known_primitives (void)
{
  scm_c_define ("%predicate-vtable", predicate_vtable);
  scm_c_export ("%predicate-vtable", NULL);
  define_primitive ("%type-of", 2, 0, type_of_primitive);
  define_primitive ("%names-of", 2, 0, names_of);
  define_primitive ("%type-test", 1, 0, type_test);
}
