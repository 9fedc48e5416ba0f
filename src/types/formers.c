/* Making types of predicates.  */

#include "types/formers.h"

#include "types/known.h"
#include "types/pattern.h"
#include "types/subtype.h"

static const struct
{
  const char *name;
  enum type_form form;
  size_t count; /* 0 for any number.  */
} composite_forms[] = {
  { "any-of", TYPE_UNION, 0 },     { "all-of", TYPE_INTERSECTION, 0 },
  { "pair-of", TYPE_PAIR, 2 },     { "list-of", TYPE_LIST, 1 },
  { "vector-of", TYPE_VECTOR, 1 },
};

static const struct type *
complement (SCM test, const struct type *const *parts, size_t count)
{
  const struct type *denied
      = type_compose (TYPE_UNION, SCM_BOOL_F, parts, count);
  struct type *type = type_compose (TYPE_COMPLEMENT, test, &denied, 1);
  for (SCM rest = type_reach (denied, true); scm_is_pair (rest);
       rest = SCM_CDR (rest))
    {
      const struct type *part = from_scm (SCM_CAR (rest));
      type->unsettled |= part->form == TYPE_RECURSIVE && !part->parts[0];
    }
  return type;
}

static SCM
compose_type (SCM name, SCM test, SCM predicates)
{
  const char *const who = "%compose-type";
  size_t count = 0;
  const struct type *const *parts
      = describe_predicates (predicates, &count, who);
  checked_procedure (test, who);
  if (scm_is_eq (name, scm_from_utf8_symbol ("tuple-of")))
    return to_scm (type_tuple (test, parts, count));
  if (scm_is_eq (name, scm_from_utf8_symbol ("none-of")))
    return to_scm (complement (test, parts, count));
  for (size_t i = 0; i < COUNT_OF (composite_forms); i++)
    if (scm_is_eq (name, scm_from_utf8_symbol (composite_forms[i].name))
        && (composite_forms[i].count == 0 || composite_forms[i].count == count))
      return to_scm (
          type_compose (composite_forms[i].form, test, parts, count));
  wrong_type (who, "a type form of that many parts", name);
}

static SCM
literal_type (SCM values, SCM test)
{
  const char *const who = "%literal-type";
  checked_length (values, who);
  return to_scm (type_of_literals (values, checked_procedure (test, who)));
}

static SCM
recursive_type (SCM test)
{
  return to_scm (type_recursive (checked_procedure (test, "%recursive-type")));
}

static SCM
tie_recursive_type_x (SCM self, SCM predicate)
{
  const char *const who = "recursive-type";
  struct type *type = checked_smob (self, type_tag, who, "a type");
  const struct type *body = describe_predicate (predicate, who);
  if (type->form != TYPE_RECURSIVE || type->parts[0])
    refuse ("misc-error", who, "the type is complete already", SCM_EOL);
  if (scm_is_true (scm_memq (self, type_reach (body, false))))
    refuse ("misc-error", who,
            "~S refers to itself outside any pair-of, tuple-of, list-of or "
            "vector-of, so testing a value would never end",
            scm_list_1 (predicate));
  type_tie (type, body);
  return SCM_UNSPECIFIED;
}

static SCM
variable_type (SCM number, SCM test, SCM bound)
{
  const char *const who = "#:for-all";
  return to_scm (type_variable (checked_index (number, VARIABLE_LIMIT, who),
                                checked_procedure (test, who),
                                describe_predicate (bound, who)));
}

/* DEFINITION is any object that stands for one `define-parametric-type'.  */
static SCM
parametric_type (SCM definition, SCM arguments, SCM test, SCM body)
{
  const char *const who = "define-parametric-type";
  size_t count = 0;
  const SCM *array = list_to_array (arguments, &count, who);
  SCM described = SCM_EOL;
  while (count-- > 0)
    described = scm_cons (is_predicate (array[count])
                              ? to_scm (describe_predicate (array[count], who))
                              : array[count],
                          described);
  return to_scm (type_parametric (definition, described,
                                  checked_procedure (test, who),
                                  describe_predicate (body, who)));
}

/* The data of those types in the list TYPES that have one of the FORMS.  */
static SCM
data_of (SCM types, unsigned forms)
{
  SCM data = SCM_EOL;
  for (; scm_is_pair (types); types = SCM_CDR (types))
    {
      const struct type *type = from_scm (SCM_CAR (types));
      if (forms & 1U << type->form)
        data = scm_cons (type->datum, data);
    }
  return data;
}

/* The record types and GOOPS classes by which PREDICATE judges a value.  */
static SCM
named_types (SCM predicate)
{
  return data_of (
      type_reach (describe_predicate (predicate, "%named-types"), false),
      FORM (RECORD) | FORM (EXCEPTION) | FORM (GOOPS));
}

/* The parts of PREDICATE of which nothing is known but how to call them.  */
static SCM
unknown_parts (SCM predicate)
{
  return data_of (
      type_reach (describe_predicate (predicate, "%unknown-parts"), true),
      FORM (UNKNOWN));
}

static SCM
subtype_p (SCM sub, SCM super)
{
  const struct type *sub_type = describe_predicate (sub, "subtype?");
  return scm_from_bool (
      type_within (sub_type, describe_predicate (super, "subtype?")));
}

void
define_formers_primitives (void)
{
  scm_c_define ("%anything-type", to_scm (anything_type));
  scm_c_export ("%anything-type", NULL);
  define_primitive ("%compose-type", 3, 0, compose_type);
  define_primitive ("%literal-type", 2, 0, literal_type);
  define_primitive ("%recursive-type", 1, 0, recursive_type);
  define_primitive ("%tie-recursive-type!", 2, 0, tie_recursive_type_x);
  define_primitive ("%variable-type", 3, 0, variable_type);
  define_primitive ("%parametric-type", 4, 0, parametric_type);
  define_primitive ("%named-types", 1, 0, named_types);
  define_primitive ("%unknown-parts", 1, 0, unknown_parts);
  define_primitive ("%subtype?", 2, 0, subtype_p);
}
