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
  { "guile", "complex?", NUMBER_KINDS },
  { "guile", "number?", NUMBER_KINDS },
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
    KIND (STRING) | KIND (VECTOR) | BYTEVECTOR_KINDS | KIND (BITVECTOR)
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
  { "rnrs bytevectors", "bytevector?", BYTEVECTOR_KINDS },
};

#define EXACT_KINDS (EXACT_INTEGER_KINDS | KIND (FRACTION))

/* These raise an error for what is no number.  */
static const struct builtin numeric_builtins[] = {
  { "guile", "exact?", EXACT_KINDS },
  { "guile", "inexact?", NUMBER_KINDS & ~EXACT_KINDS },
};

/* Not worth loading their modules for, until one turns up.  */
static const struct builtin late_builtins[] = {
  { "ice-9 atomic", "atomic-box?", KIND (ATOMIC_BOX) },
  { "system foreign", "pointer?", KIND (POINTER) },
  { "rnrs arithmetic fixnums", "fixnum?", KIND (FIXNUM) },
  { "rnrs arithmetic flonums", "flonum?", FLONUM_KINDS },
  { "srfi srfi-4", "u8vector?", KIND (U8) },
  { "srfi srfi-4", "s8vector?", KIND (S8) },
  { "srfi srfi-4", "u16vector?", KIND (U16) },
  { "srfi srfi-4", "s16vector?", KIND (S16) },
  { "srfi srfi-4", "u32vector?", KIND (U32) },
  { "srfi srfi-4", "s32vector?", KIND (S32) },
  { "srfi srfi-4", "u64vector?", KIND (U64) },
  { "srfi srfi-4", "s64vector?", KIND (S64) },
  { "srfi srfi-4", "f32vector?", KIND (F32) },
  { "srfi srfi-4", "f64vector?", KIND (F64) },
  { "srfi srfi-4 gnu", "c32vector?", KIND (C32) },
  { "srfi srfi-4 gnu", "c64vector?", KIND (C64) },
};

static SCM exception_p;
static SCM late_builtin_names[COUNT_OF (late_builtins)];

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

static struct type *
describe_builtin (const struct builtin *builtin)
{
  SCM test = module_value (builtin->module, builtin->name);
  return type_leaf (TYPE_KINDS, test, test, builtin->kinds, builtin->kinds);
}

static const struct type *
record_type (SCM type)
{
  return type_leaf (TYPE_RECORD, type, SCM_BOOL_F, KIND (RECORD), 0);
}

static const struct type *
exception_type (SCM type)
{
  SCM test
      = scm_call_1 (scheme_procedure ("types known", "exception-test"), type);
  return type_leaf (TYPE_EXCEPTION, type, test, KIND (RECORD), 0);
}

static const struct type *
any_exception_type (void)
{
  const struct type *parts[]
      = { record_type (module_value ("guile", "&compound-exception")),
          exception_type (module_value ("guile", "&exception")) };
  return type_compose (TYPE_UNION,
                       scheme_procedure ("types known", "any-exception?"),
                       parts, COUNT_OF (parts));
}

static SCM
quick_type_of_program (SCM predicate)
{
  const struct type *builtin = *builtin_slot (predicate);
  if (builtin)
    return to_scm (builtin);
  SCM type = record_predicate_type (predicate);
  /* An exception type by itself would stand for compound exceptions too.  */
  if (scm_is_true (type))
    return is_exception_type (type) ? to_scm (record_type (type)) : type;
  type = exception_predicate_type (predicate);
  if (scm_is_true (type))
    return is_compound_exception_type (type) ? type
                                             : to_scm (exception_type (type));
  return scm_is_eq (predicate, exception_p) ? to_scm (any_exception_type ())
                                            : predicate;
}

static SCM
quick_type_of_struct (SCM predicate)
{
  if (is_goops_class (predicate))
    return to_scm (goops_type (predicate));
  if (scm_is_eq (SCM_STRUCT_VTABLE (predicate), predicate_vtable)
      && is_type (SCM_STRUCT_SLOT_REF (predicate, PREDICATE_TYPE_FIELD)))
    return SCM_STRUCT_SLOT_REF (predicate, PREDICATE_TYPE_FIELD);
  if (!is_record_type (predicate))
    return SCM_BOOL_F;
  return is_exception_type (predicate) ? to_scm (exception_type (predicate))
                                       : predicate;
}

SCM
quick_type (SCM predicate, const char *who)
{
  if (SCM_PROGRAM_P (predicate))
    return quick_type_of_program (predicate);
  SCM known
      = SCM_STRUCTP (predicate) ? quick_type_of_struct (predicate) : SCM_BOOL_F;
  if (scm_is_true (known))
    return known;
  if (!is_type (predicate) && scm_is_false (scm_procedure_p (predicate)))
    wrong_type (who, "a predicate (a procedure, record type or GOOPS class)",
                predicate);
  return predicate;
}

bool
is_predicate (SCM object)
{
  return scm_is_true (scm_procedure_p (object)) || is_goops_class (object)
         || is_record_type (object);
}

/* A name only says where to look; what is found there must be PROCEDURE.  */
static const struct type *
type_by_name (SCM procedure, SCM name)
{
  for (size_t i = 0; i < COUNT_OF (late_builtins); i++)
    if (scm_is_eq (name, late_builtin_names[i]))
      {
        const struct type *type = describe_builtin (&late_builtins[i]);
        return scm_is_eq (type->test, procedure) ? type : NULL;
      }
  SCM type = scm_call_2 (scheme_procedure ("types known", "srfi-9-record-type"),
                         procedure, name);
  if (!is_record_type (type))
    return NULL;
  return is_exception_type (type) ? exception_type (type) : record_type (type);
}

const struct type *
describe_predicate (SCM predicate, const char *who)
{
  predicate = quick_type (predicate, who);
  if (is_type (predicate))
    return from_scm (predicate);
  if (is_record_type (predicate))
    return record_type (predicate);

  const struct type *type
      = SCM_PROGRAM_P (predicate) ? type_by_name (
            predicate,
            scm_call_1 (scheme_procedure ("types known", "predicate-name"),
                        predicate))
                                  : NULL;
  return type ? type
              : type_leaf (TYPE_UNKNOWN, predicate, predicate, ALL_KINDS, 0);
}

const struct type **
describe_predicates (SCM predicates, size_t *count, const char *who)
{
  const SCM *array = list_to_array (predicates, count, who);
  const struct type **types
      = allocate ((*count + 1) * sizeof (const struct type *));
  for (size_t i = 0; i < *count; i++)
    types[i] = describe_predicate (array[i], who);
  return types;
}

SCM
type_predicate (struct type *type, SCM form)
{
  return type->predicate = scm_make_struct_no_tail (
             predicate_vtable, scm_list_3 (type->test, to_scm (type), form));
}

static SCM
print_predicate (SCM predicate, SCM port)
{
  return scm_display (SCM_STRUCT_SLOT_REF (predicate, PREDICATE_FORM_FIELD),
                      port);
}

/* Primitives.  */

static SCM
describe_predicate_primitive (SCM predicate, SCM who)
{
  return to_scm (describe_predicate (
      predicate, symbol_to_name (who, "%describe-predicate")));
}

static struct type *
checked_type (SCM object, const char *who)
{
  return checked_smob (object, type_tag, who, "a type");
}

/* What tests for TYPE: a procedure, a record type, or #t for anything.  */
static SCM
type_test (SCM object)
{
  const struct type *type = checked_type (object, "%type-test");
  return scm_is_true (type->test) ? type->test : type->datum;
}

/* What TYPE was made from: a predicate, a record type or a GOOPS class.  For
   the tail of a tuple it is a pair of types, for the elements of one a vector
   of them, and for anything #t.  */
static SCM
type_source (SCM object)
{
  const struct type *type = checked_type (object, "%type-source");
  if (scm_is_true (type->predicate))
    return type->predicate;
  if (type->form == TYPE_PAIR)
    return scm_cons (to_scm (type->parts[0]), to_scm (type->parts[1]));
  if (type->form == TYPE_UNION && scm_is_false (type->test))
    {
      SCM parts = scm_c_make_vector (type->count, SCM_BOOL_F);
      for (size_t i = 0; i < type->count; i++)
        SCM_SIMPLE_VECTOR_SET (parts, i, to_scm (type->parts[i]));
      return parts;
    }
  return type_names_vtable (type) ? type->datum : type_test (object);
}

static SCM
set_type_source_x (SCM type, SCM predicate)
{
  const char *const who = "%set-type-source!";
  struct type *made = checked_type (type, who);
  /* An empty tuple is the type of `null?'.  */
  if (made->form != TYPE_KINDS)
    made->predicate = checked_procedure (predicate, who);
  return predicate;
}

void
init_known (void)
{
  for (size_t i = 0; i < COUNT_OF (builtins); i++)
    {
      const struct type *type = describe_builtin (&builtins[i]);
      *builtin_slot (type->test) = type;
    }
  for (size_t i = 0; i < COUNT_OF (numeric_builtins); i++)
    {
      struct type *type = describe_builtin (&numeric_builtins[i]);
      type->opaque = true;
      *builtin_slot (type->test) = type;
    }
  for (size_t i = 0; i < COUNT_OF (late_builtins); i++)
    late_builtin_names[i] = scm_from_utf8_symbol (late_builtins[i].name);
  exception_p = scm_c_public_ref ("guile", "exception?");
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
  define_primitive ("%describe-predicate", 2, 0, describe_predicate_primitive);
  define_primitive ("%type-test", 1, 0, type_test);
  define_primitive ("%type-source", 1, 0, type_source);
  define_primitive ("%set-type-source!", 2, 0, set_type_source_x);
}
