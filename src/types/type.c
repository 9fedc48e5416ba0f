/* Building and identifying type descriptions.  */

#include "types/type.h"

scm_t_bits type_tag;
const struct type *anything_type;
static const struct type *null_type;

static struct type *
allocate_type (enum type_form form, SCM test, SCM datum, size_t count)
{
  struct type *type = allocate_smob (
      type_tag, sizeof *type + count * sizeof (const struct type *));
  type->form = form;
  type->forms = 1U << form;
  type->hash = mix (form, count);
  type->test = test;
  type->datum = datum;
  type->predicate = SCM_BOOL_F;
  type->count = count;
  return type;
}

struct type *
type_leaf (enum type_form form, SCM datum, SCM test, kind_set may,
           kind_set sure)
{
  struct type *type = allocate_type (form, test, datum, 0);
  type->opaque = form == TYPE_UNKNOWN;
  type->may = may;
  type->sure = sure;
  type->hash = mix (type->hash, SCM_UNPACK (datum));
  type->known_hash
      = form == TYPE_UNKNOWN || form == TYPE_MEMBER ? 0 : type->hash;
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
    case TYPE_VARIABLE:
    case TYPE_PARAMETRIC:
      type->may = some_may;
      type->sure = some_sure;
      break;
    case TYPE_INTERSECTION:
      type->may = all_may;
      type->sure = all_sure;
      break;
    case TYPE_COMPLEMENT:
      type->may = ALL_KINDS & ~some_sure;
      type->sure = ALL_KINDS & ~some_may;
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

struct type *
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
      type->forms |= parts[i]->forms;
      type->known_hash
          = type_is_wrapper (type)
                ? parts[i]->known_hash
                : mix ((type->known_hash >> 7) + form, parts[i]->known_hash);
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

const struct type *
type_variable (size_t number, SCM test, const struct type *bound)
{
  struct type *type = type_compose (TYPE_VARIABLE, test, &bound, 1);
  type->datum = scm_from_size_t (number);
  type->hash = mix (type->hash, number);
  return type;
}

const struct type *
type_parametric (SCM definition, SCM arguments, SCM test,
                 const struct type *body)
{
  struct type *type = type_compose (TYPE_PARAMETRIC, test, &body, 1);
  type->datum = scm_cons (definition, arguments);
  type->hash = mix (TYPE_PARAMETRIC, SCM_UNPACK (definition));
  bool is_argument = false;
  for (; scm_is_pair (arguments); arguments = SCM_CDR (arguments))
    {
      SCM argument = SCM_CAR (arguments);
      const struct type *part = is_type (argument) ? from_scm (argument) : NULL;
      is_argument |= scm_is_eq (argument, to_scm (body));
      type->forms |= part ? part->forms : 0;
      if (part && part->depth >= type->depth)
        type->depth = depth_above (part);
      type->hash = mix (type->hash, part ? part->hash >> 16
                                         : scm_ihash (argument, UINT32_MAX));
    }
  /* An argument must count alike before and after its knot is tied.  */
  if (body->form == TYPE_RECURSIVE && body->parts[0] && !is_argument)
    type->known_hash = body->parts[0]->known_hash;
  type->hash += type->known_hash;
  return type;
}

bool
type_has_literal (const struct type *type, SCM value)
{
  return scm_is_true (scm_hashv_ref (SCM_CDR (type->datum), value, SCM_BOOL_F));
}

const struct type *
type_of_literals (SCM values, SCM test)
{
  SCM table = scm_c_make_hash_table (scm_ilength (values));
  struct type *type
      = allocate_type (TYPE_LITERALS, test, scm_cons (SCM_EOL, table), 0);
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
  type->known_hash = type->hash;
  return type;
}

struct type *
type_recursive (SCM test)
{
  struct type *type = allocate_type (TYPE_RECURSIVE, test, SCM_BOOL_F, 1);
  type->opaque = true;
  type->may = ALL_KINDS;
  return type;
}

void
type_tie (struct type *type, const struct type *body)
{
  type->depth = depth_above (body);
  type->may = body->may;
  type->sure = body->sure;
  type->parts[0] = body;
}

const struct type_list *
type_push (const struct type *type, const struct type_list *next)
{
  struct type_list *list = allocate (sizeof *list);
  *list = (struct type_list){ type, next };
  return list;
}

/* Sameness.  */

static bool
literals_within (struct proof *proof, const struct type *a,
                 const struct type *b)
{
  for (SCM rest = type_literals (a); scm_is_pair (rest); rest = SCM_CDR (rest))
    if (!proof_spend (proof, 4) || !type_has_literal (b, SCM_CAR (rest)))
      return false;
  return true;
}

/* Whether TYPE's expression has VALUE itself as a literal.  */
static bool
names_literal (const struct type *type, SCM value)
{
  for (SCM rest = type_reach (type, true); scm_is_pair (rest);
       rest = SCM_CDR (rest))
    {
      const struct type *part = from_scm (SCM_CAR (rest));
      if (part->form == TYPE_LITERALS && type_has_literal (part, value))
        return true;
    }
  return false;
}

/* OURS and THEIRS are arguments of A and B, and no types.  */
static bool
values_agree (const struct type *a, SCM ours, const struct type *b, SCM theirs)
{
  return scm_is_true (scm_eqv_p (ours, theirs))
         || (scm_is_true (scm_equal_p (ours, theirs))
             && !names_literal (a, ours) && !names_literal (b, theirs));
}

bool
type_arguments_agree (const struct type *a, const struct type *b,
                      type_relation *related, void *context)
{
  if (!scm_is_eq (SCM_CAR (a->datum), SCM_CAR (b->datum)))
    return false;
  SCM ours = type_arguments (a), theirs = type_arguments (b);
  for (; scm_is_pair (ours) && scm_is_pair (theirs);
       ours = SCM_CDR (ours), theirs = SCM_CDR (theirs))
    {
      SCM our = SCM_CAR (ours), their = SCM_CAR (theirs);
      if (is_type (our) && is_type (their)
              ? !related (context, from_scm (our), from_scm (their))
              : !values_agree (a, our, b, their))
        return false;
    }
  return scm_is_eq (ours, theirs);
}

static bool
same_datum (struct proof *proof, const struct type *a, const struct type *b)
{
  if (a->form == TYPE_LITERALS)
    return literals_within (proof, a, b) && literals_within (proof, b, a);
  if (a->form == TYPE_MEMBER)
    return a->within (a, b) && a->within (b, a);
  return a->form == TYPE_PARAMETRIC || scm_is_eq (a->datum, b->datum);
}

/* Any difference ends the walk, so two that have been met count as the same. */
static bool
same (void *context, const struct type *a, const struct type *b)
{
  struct proof *proof = context;
  if (a == b)
    return a != NULL;
  if (!a || !b || a->hash != b->hash || a->form != b->form
      || a->count != b->count || !same_datum (proof, a, b))
    return false;
  if (a->depth > 2 || a->form == TYPE_RECURSIVE)
    {
      const void **met = proof_memo (proof, TOPIC_SAME + proof->mismatches,
                                     (uintptr_t)a, (uintptr_t)b);
      if (*met)
        return true;
      *met = a;
    }
  if (!proof_enter (proof))
    return false;
  if (a->form == TYPE_PARAMETRIC)
    return proof_leave (proof, type_arguments_agree (a, b, same, proof));
  bool alike = true;
  for (size_t i = 0; alike && i < a->count; i++)
    alike = same (proof, a->parts[i], b->parts[i]);
  return proof_leave (proof, alike);
}

bool
type_same_in (struct proof *proof, const struct type *a, const struct type *b)
{
  if (a->hash != b->hash)
    return false;
  const bool alike = same (proof, a, b);
  proof->mismatches += !alike;
  return alike;
}

bool
type_same (const struct type *a, const struct type *b)
{
  return type_same_in (NEW_PROOF, a, b);
}

SCM
type_reach (const struct type *type, bool deep)
{
  if (type->count == 0)
    return scm_list_1 (to_scm (type));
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
      if (deep
          || (type->form != TYPE_PAIR && type->form != TYPE_LIST
              && type->form != TYPE_VECTOR))
        for (size_t i = 0; i < type->count && type->parts[i]; i++)
          pending = scm_cons (to_scm (type->parts[i]), pending);
      if (deep && type->form == TYPE_PARAMETRIC)
        for (SCM rest = type_arguments (type); scm_is_pair (rest);
             rest = SCM_CDR (rest))
          if (is_type (SCM_CAR (rest)))
            pending = scm_cons (SCM_CAR (rest), pending);
    }
  return found;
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
