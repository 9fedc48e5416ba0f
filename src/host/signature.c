/* Parsing signatures.  */

#include "host/signature.h"

#include "host/host.h"
#include "host/null.h"
#include "types/known.h"

#include <string.h>

#define PLAIN(name, kind, type)                                                \
  {                                                                            \
    name, sizeof (type), NULL, SCM_BOOL_F, kind, false, false                  \
  }
#define INTEGER(type) PLAIN (#type, (type)-1 > 0 ? C_UNSIGNED : C_SIGNED, type)
#define POINTER(name, kind, nullable, is_new)                                  \
  {                                                                            \
    name, sizeof (void *), NULL, SCM_BOOL_F, kind, nullable, is_new            \
  }

static const struct c_type c_types[] = {
  { .name = "void", .initialise = SCM_BOOL_F, .kind = C_VOID },
  PLAIN ("bool", C_BOOL, bool),
  PLAIN ("double", C_DOUBLE, double),
  INTEGER (int),
  INTEGER (unsigned),
  INTEGER (unsigned int),
  INTEGER (long),
  INTEGER (unsigned long),
  INTEGER (size_t),
  INTEGER (int8_t),
  INTEGER (int16_t),
  INTEGER (int32_t),
  INTEGER (int64_t),
  INTEGER (uint8_t),
  INTEGER (uint16_t),
  INTEGER (uint32_t),
  INTEGER (uint64_t),
  POINTER ("SCM", C_SCM, false, false),
  POINTER ("SCM*", C_SCM_POINTER, false, false),
  POINTER ("void*", C_POINTER, true, false),
  POINTER ("string", C_STRING, false, false),
  POINTER ("string?", C_STRING, true, false),
  POINTER ("new string", C_STRING, true, true),
  POINTER ("object", C_OBJECT, false, false),
  POINTER ("object?", C_OBJECT, true, false),
  POINTER ("new object", C_OBJECT, true, true),
};

struct parser
{
  const char *text, *next, *who;
  SCM object_types;
};

void
refuse_signature (const char *text, const char *problem, const char *who)
{
  refuse (
      "misc-error", who, "in the signature ~S: ~A",
      scm_list_2 (scm_from_utf8_string (text), scm_from_utf8_string (problem)));
}

static _Noreturn void
fail (const struct parser *parser, const char *problem)
{
  refuse_signature (parser->text, problem, parser->who);
}

/* The next character that is no space.  */
static char
peek (struct parser *parser)
{
  parser->next += strspn (parser->next, " ");
  return *parser->next;
}

static bool
accept (struct parser *parser, char wanted)
{
  const bool found = peek (parser) == wanted;
  parser->next += found;
  return found;
}

static bool
same_but_for_spaces (const char *name, const char *start, const char *end)
{
  for (;; name++, start++)
    {
      name += strspn (name, " ");
      start += strspn (start, " ");
      if (!*name || start >= end || *name != *start)
        return !*name && start >= end;
    }
}

static const struct type *
next_object_type (struct parser *parser)
{
  if (!scm_is_pair (parser->object_types))
    fail (parser, "there are more objects than object types");
  SCM given = SCM_CAR (parser->object_types);
  parser->object_types = SCM_CDR (parser->object_types);

  const struct type *type = describe_predicate (given, parser->who);
  if (type->form != TYPE_SMOB
      && !(type->form == TYPE_GOOPS && SCM_VTABLE_SIZE (type->datum) > 0
           && SCM_VTABLE_FIELD_IS_UNBOXED (type->datum, 0)))
    wrong_type (parser->who,
                "a foreign-object type with a slot, or a SMOB type", given);
  return type;
}

static struct c_type
parse_type (struct parser *parser)
{
  if (peek (parser) == '.')
    fail (parser, "variadic functions are not supported");
  const char *start = parser->next;
  parser->next += strcspn (start, "(,)");
  for (size_t i = 0; i < COUNT_OF (c_types); i++)
    if (same_but_for_spaces (c_types[i].name, start, parser->next))
      {
        struct c_type type = c_types[i];
        if (type.kind == C_OBJECT)
          type.object_type = next_object_type (parser);
        if (type.object_type && type.object_type->form == TYPE_GOOPS)
          type.initialise = scm_call_1 (host_procedure ("slot-initialiser"),
                                        type.object_type->datum);
        return type;
      }
  refuse ("misc-error", parser->who,
          "in the signature ~S: unknown type ~S; <predicate-classes.h> lists "
          "the types",
          scm_list_2 (
              scm_from_utf8_string (parser->text),
              scm_string_trim_right (
                  scm_from_utf8_stringn (start, (size_t)(parser->next - start)),
                  SCM_UNDEFINED, SCM_UNDEFINED, SCM_UNDEFINED)));
}

static void
parse_parameters (struct parser *parser, struct c_signature *signature)
{
  if (!accept (parser, '('))
    fail (parser, "expected result (parameter, ...)");
  if (peek (parser) != ')')
    do
      {
        const struct c_type type = parse_type (parser);
        if (type.kind == C_VOID && signature->count == 0
            && peek (parser) == ')')
          break;
        if (type.kind == C_VOID || type.is_new)
          fail (parser, "void and new types are for results only");
        if (signature->count == PARAMETER_LIMIT)
          fail (parser, "there are more than 64 parameters");
        signature->parameters[signature->count++] = type;
      }
    while (accept (parser, ','));
  if (!accept (parser, ')') || peek (parser))
    fail (parser, "expected it to end with )");
}

static ffi_type *
ffi_type_of (const struct c_type *type)
{
  static ffi_type *const integers[][2] = {
    [1] = { &ffi_type_uint8, &ffi_type_sint8 },
    [2] = { &ffi_type_uint16, &ffi_type_sint16 },
    [4] = { &ffi_type_uint32, &ffi_type_sint32 },
    [8] = { &ffi_type_uint64, &ffi_type_sint64 },
  };
  switch (type->kind)
    {
    case C_VOID:
      return &ffi_type_void;
    case C_DOUBLE:
      return &ffi_type_double;
    case C_BOOL:
    case C_SIGNED:
    case C_UNSIGNED:
      return integers[type->size][type->kind == C_SIGNED];
    default:
      return &ffi_type_pointer;
    }
}

struct c_signature *
parse_signature (const char *text, SCM object_types, const char *who)
{
  checked_c_string (text, "signature", who);
  checked_length (checked_scm_list (object_types, "list of object types", who),
                  who);
  size_t room = 1;
  for (const char *comma = text; (comma = strchr (comma, ',')); comma++)
    room++;

  struct parser parser = { text, text, who, object_types };
  struct c_signature *signature
      = allocate (sizeof *signature + room * sizeof (struct c_type));
  signature->result = parse_type (&parser);
  if (signature->result.kind == C_SCM_POINTER)
    fail (&parser, "SCM* is for parameters only");
  parse_parameters (&parser, signature);
  if (scm_is_pair (parser.object_types))
    fail (&parser, "there are more object types than objects");

  /* The interface keeps this array, and so keeps it alive.  */
  ffi_type **types = allocate (room * sizeof (ffi_type *));
  for (size_t i = 0; i < signature->count; i++)
    types[i] = ffi_type_of (&signature->parameters[i]);
  if (ffi_prep_cif (&signature->cif, FFI_DEFAULT_ABI,
                    (unsigned)signature->count,
                    ffi_type_of (&signature->result), types)
      != FFI_OK)
    fail (&parser, "libffi cannot make such a call");
  return signature;
}
