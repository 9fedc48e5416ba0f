/* Building and identifying type descriptions.  */

#include "types/type.h"

#include "tables/class.h"
#include "tables/scope.h"
#include "types/known.h"

scm_t_bits type_tag;
const struct type *anything_type;
static const struct type *null_type;

/* Parts may be shared, so a walk can take time exponential in the depth.  */
#define WALK_STEP_LIMIT 1000000

static struct type *
allocate_type (enum type_form form, SCM test, SCM datum, size_t count)
{
  struct type *type = allocate_smob (
      type_tag, sizeof *type + count * sizeof (const struct type *));
  type->form = form;
  type->hash = mix (form, count);
  type->test = test;
  type->datum = datum;
  type->count = count;
  return type;
}

const struct type *
type_leaf (enum type_form form, SCM datum, SCM test, kind_set may,
           kind_set sure)
{
  struct type *type = allocate_type (form, test, datum, 0);
  type->opaque = form == TYPE_UNKNOWN;
  type->may = may;
  type->sure = sure;
  type->hash = mix (type->hash, SCM_UNPACK (datum));
  return type;
}

static void
derive_kinds (struct type *type)
{
  kind_set some_may = 0, some_sure = 0;
  kind_set all_may = ALL_KINDS, all_sure = ALL_KINDS;
  for (size_t i = 0; i < type->count; i++)
    {
      some_may |= type->parts[i]->may;
      some_sure |= type->parts[i]->sure;
      all_may &= type->parts[i]->may;
      all_sure &= type->parts[i]->sure;
    }
  switch (type->form)
    {
    case TYPE_UNION:
      type->may = some_may;
      type->sure = some_sure;
      break;
    case TYPE_INTERSECTION:
      type->may = all_may;
      type->sure = all_sure;
      break;
    case TYPE_LIST:
      type->may = NULL_KINDS | KIND (PAIR);
      type->sure = NULL_KINDS;
      break;
    default:
      type->may = type->form == TYPE_PAIR ? KIND (PAIR) : KIND (VECTOR);
      type->sure = all_sure == ALL_KINDS ? type->may : 0;
    }
}

static unsigned
depth_above (const struct type *part)
{
  if (part->depth >= TYPE_DEPTH_LIMIT)
    refuse ("out-of-range", "predicate-classes",
            "type too deep: types nest at most ~A levels, and each element of "
            "a tuple-of counts as one",
            scm_list_1 (scm_from_int (TYPE_DEPTH_LIMIT)));
  return part->depth + 1;
}

const struct type *
type_compose (enum type_form form, SCM test, const struct type *const *parts,
              size_t count)
{
  struct type *type = allocate_type (form, test, SCM_BOOL_F, count);
  for (size_t i = 0; i < count; i++)
    {
      const unsigned depth = depth_above (parts[i]);
      type->parts[i] = parts[i];
      type->depth = depth > type->depth ? depth : type->depth;
      type->opaque |= parts[i]->opaque;
      type->hash = mix (type->hash, parts[i]->hash >> 16);
    }
  derive_kinds (type);
  return type;
}

const struct type *
type_tuple (SCM test, const struct type *const *parts, size_t count)
{
  const struct type *tail = null_type;
  for (size_t i = count; i-- > 0;)
    tail = type_compose (TYPE_PAIR, i == 0 ? test : SCM_BOOL_F,
                         (const struct type *[]){ parts[i], tail }, 2);
  return tail;
}

bool
type_has_literal (const struct type *type, SCM value)
{
  return scm_is_true (scm_hashv_ref (SCM_CDR (type->datum), value, SCM_BOOL_F));
}

/* Sameness.  */

struct assumed_same
{
  const struct type *a, *b;
  const struct assumed_same *next;
};

static bool
literals_within (const struct type *a, const struct type *b)
{
  for (SCM rest = type_literals (a); scm_is_pair (rest); rest = SCM_CDR (rest))
    if (!type_has_literal (b, SCM_CAR (rest)))
      return false;
  return true;
}

static bool
same_datum (const struct type *a, const struct type *b)
{
  if (a->form == TYPE_LITERALS)
    return literals_within (a, b) && literals_within (b, a);
  if (a->form == TYPE_MEMBER)
    return scm_is_eq (SCM_CAR (a->datum), SCM_CAR (b->datum))
           && scope_agrees (SCM_CDR (a->datum), SCM_CDR (b->datum),
                            from_scm (SCM_CAR (a->datum)));
  return scm_is_eq (a->datum, b->datum);
}

static bool
same (const struct type *a, const struct type *b,
      const struct assumed_same *assumed, unsigned depth, long *steps)
{
  if (a == b)
    return a != NULL;
  if (!a || !b || a->hash != b->hash || a->form != b->form
      || a->count != b->count || depth > TYPE_DEPTH_LIMIT || --*steps < 0
      || !same_datum (a, b))
    return false;

  const struct assumed_same these = { a, b, assumed };
  if (a->form == TYPE_RECURSIVE)
    {
      for (; assumed; assumed = assumed->next)
        if (assumed->a == a && assumed->b == b)
          return true;
      assumed = &these;
    }
  for (size_t i = 0; i < a->count; i++)
    if (!same (a->parts[i], b->parts[i], assumed, depth + 1, steps))
      return false;
  return true;
}

bool
type_same (const struct type *a, const struct type *b)
{
  long steps = WALK_STEP_LIMIT;
  return same (a, b, NULL, 0, &steps);
}

/* The types that TYPE reaches without looking inside a value, TYPE too.  */
static SCM
surface (const struct type *type)
{
  SCM seen = scm_c_make_hash_table (0);
  SCM found = SCM_EOL;
  for (SCM pending = scm_list_1 (to_scm (type)); scm_is_pair (pending);)
    {
      type = from_scm (SCM_CAR (pending));
      pending = SCM_CDR (pending);
      if (scm_is_true (scm_hashq_ref (seen, to_scm (type), SCM_BOOL_F)))
        continue;
      scm_hashq_set_x (seen, to_scm (type), SCM_BOOL_T);
      found = scm_cons (to_scm (type), found);
      if (type->form == TYPE_UNION || type->form == TYPE_INTERSECTION
          || type->form == TYPE_RECURSIVE)
        for (size_t i = 0; i < type->count && type->parts[i]; i++)
          pending = scm_cons (to_scm (type->parts[i]), pending);
    }
  return found;
}

/* Primitives.  */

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

static SCM
compose_type (SCM name, SCM test, SCM predicates)
{
  const char *const who = "%compose-type";
  size_t count = 0;
  const struct type *const *parts = types_of (predicates, &count, who);
  checked_procedure (test, who);
  if (scm_is_eq (name, scm_from_utf8_symbol ("tuple-of")))
    return to_scm (type_tuple (test, parts, count));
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
  SCM table = scm_c_make_hash_table (checked_length (values, who));
  struct type *type
      = allocate_type (TYPE_LITERALS, checked_procedure (test, who),
                       scm_cons (SCM_EOL, table), 0);
  for (; scm_is_pair (values); values = SCM_CDR (values))
    {
      SCM value = SCM_CAR (values);
      if (type_has_literal (type, value))
        continue;
      scm_hashv_set_x (table, value, SCM_BOOL_T);
      SCM_SETCAR (type->datum, scm_cons (value, type_literals (type)));
      type->may |= value_kinds (value);
      /* A sum, since the order of the values does not matter.  */
      type->hash += mix (0, scm_ihashv (value, UINT32_MAX));
    }
  type->sure = type->may & SINGLETON_KINDS;
  return to_scm (type);
}

static SCM
member_type (SCM class, SCM scope, SCM test)
{
  const char *const who = "%member-type";
  checked_class (class, who);
  struct type *type
      = allocate_type (TYPE_MEMBER, checked_procedure (test, who),
                       scm_cons (class, checked_scope (scope, who)), 0);
  type->opaque = true;
  type->may = ALL_KINDS;
  type->hash = mix (type->hash, SCM_UNPACK (class));
  return to_scm (type);
}

static SCM
recursive_type (SCM test)
{
  struct type *type = allocate_type (
      TYPE_RECURSIVE, checked_procedure (test, "%recursive-type"), SCM_BOOL_F,
      1);
  type->opaque = true;
  type->may = ALL_KINDS;
  return to_scm (type);
}

static SCM
tie_recursive_type_x (SCM self, SCM predicate)
{
  const char *const who = "recursive-type";
  struct type *type = checked_smob (self, type_tag, who, "a type");
  const struct type *body = type_of (predicate, who);
  if (type->form != TYPE_RECURSIVE || type->parts[0])
    refuse ("misc-error", who, "the type is complete already", SCM_EOL);
  if (scm_is_true (scm_memq (self, surface (body))))
    refuse ("misc-error", who,
            "~S refers to itself outside any pair-of, tuple-of, list-of or "
            "vector-of, so testing a value would never end",
            scm_list_1 (predicate));
  type->depth = depth_above (body);
  type->may = body->may;
  type->sure = body->sure;
  type->parts[0] = body;
  return SCM_UNSPECIFIED;
}

/* The record types and GOOPS classes by which PREDICATE accepts a value.  */
static SCM
named_types (SCM predicate)
{
  SCM named = SCM_EOL;
  for (SCM rest = surface (type_of (predicate, "%named-types"));
       scm_is_pair (rest); rest = SCM_CDR (rest))
    {
      const struct type *type = from_scm (SCM_CAR (rest));
      if (type->form == TYPE_RECORD || type->form == TYPE_GOOPS)
        named = scm_cons (type->datum, named);
    }
  return named;
}

void
init_type (void)
{
  type_tag = scm_make_smob_type ("type-description", 0);
  anything_type
      = type_leaf (TYPE_KINDS, SCM_BOOL_T, SCM_BOOL_F, ALL_KINDS, ALL_KINDS);
  SCM null_p = scm_c_public_ref ("guile", "null?");
  null_type = type_leaf (TYPE_KINDS, null_p, null_p, NULL_KINDS, NULL_KINDS);
}

void
define_type_primitives (void)
{
  scm_c_define ("%anything-type", to_scm (anything_type));
  scm_c_export ("%anything-type", NULL);
  define_primitive ("%compose-type", 3, 0, compose_type);
  define_primitive ("%literal-type", 2, 0, literal_type);
  define_primitive ("%member-type", 3, 0, member_type);
  define_primitive ("%recursive-type", 1, 0, recursive_type);
  define_primitive ("%tie-recursive-type!", 2, 0, tie_recursive_type_x);
  define_primitive ("%named-types", 1, 0, named_types);
}
