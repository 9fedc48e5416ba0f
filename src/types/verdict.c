/* What a value's key alone says about its having a type.  */

#include "types/verdict.h"

#include "types/goops.h"

#define WORK_WITHOUT_MEMO 10000

static enum verdict
yes_if (bool condition)
{
  return condition ? VERDICT_YES : VERDICT_NO;
}

enum verdict
record_verdict (SCM record_type, value_key key)
{
  return yes_if (key_is_struct (key)
                 && record_descends (key_vtable (key), record_type));
}

static enum verdict
kinds_verdict (const struct type *type, value_key key)
{
  const kind_set kinds = key_kinds (key);
  /* `exact?' and `inexact?'.  */
  if (type->opaque && type->form == TYPE_KINDS)
    return kinds & ~NUMBER_KINDS ? VERDICT_RUN : yes_if (kinds & type->may);
  if (!(kinds & type->may))
    return VERDICT_NO;
  if (type->opaque && !(type->form == TYPE_LIST && kinds & NULL_KINDS))
    return VERDICT_RUN;
  return kinds & ~type->sure ? VERDICT_TEST : VERDICT_YES;
}

static enum verdict
goops_verdict (const struct type *type, value_key key)
{
  if (!key_is_struct (key) || !is_goops_class (key_vtable (key)))
    return kinds_verdict (type, key);
  if (goops_is_redefinable (key_vtable (key)))
    return VERDICT_TEST;
  return yes_if (goops_descends (key_vtable (key), type->datum));
}

static enum verdict
exception_verdict (const struct type *type, value_key key)
{
  return key_is_struct (key) && is_compound_exception_type (key_vtable (key))
             ? VERDICT_TEST
             : yes_if (key_is_struct (key)
                       && record_descends (key_vtable (key), type->datum));
}

static enum verdict
opposite (enum verdict verdict)
{
  return verdict == VERDICT_NO || verdict == VERDICT_YES
             ? yes_if (verdict == VERDICT_NO)
             : verdict;
}

static enum verdict verdict (struct proof *proof, const struct type *type,
                             value_key key, value_key car);

/* The parts are tried in order until one gives DECISIVE.  */
static enum verdict
parts_verdict (struct proof *proof, const struct type *type, value_key key,
               value_key car, enum verdict decisive)
{
  enum verdict so_far = yes_if (decisive == VERDICT_NO);
  for (size_t i = 0; i < type->count; i++)
    {
      const enum verdict part = verdict (proof, type->parts[i], key, car);
      if (part == decisive || part == VERDICT_RUN)
        return part;
      if (part == VERDICT_TEST)
        so_far = VERDICT_TEST;
    }
  return so_far;
}

/* A pair is tested from its car on.  */
static enum verdict
pair_verdict (struct proof *proof, const struct type *type, value_key car)
{
  const enum verdict first = verdict (proof, type->parts[0], car, KEY_IGNORED);
  if (first == VERDICT_NO
      || (first == VERDICT_YES && type->form == TYPE_PAIR
          && kinds_verdict (type->parts[1], KEY_IGNORED) == VERDICT_YES))
    return first;
  return kinds_verdict (type, KEY_PAIR);
}

static enum verdict
composite_verdict (struct proof *proof, const struct type *type, value_key key,
                   value_key car)
{
  switch (type->form)
    {
    case TYPE_UNION:
      return parts_verdict (proof, type, key, car, VERDICT_YES);
    case TYPE_INTERSECTION:
      return parts_verdict (proof, type, key, car, VERDICT_NO);
    case TYPE_COMPLEMENT:
      return opposite (verdict (proof, type->parts[0], key, car));
    case TYPE_RECURSIVE:
    case TYPE_VARIABLE:
    case TYPE_PARAMETRIC:
      return verdict (proof, type->parts[0], key, car);
    default:
      return car == KEY_IGNORED || type->form == TYPE_VECTOR
                 ? kinds_verdict (type, key)
                 : pair_verdict (proof, type, car);
    }
}

static enum verdict
leaf_verdict (const struct type *type, value_key key)
{
  if (key == KEY_IGNORED)
    return kinds_verdict (type, key);
  switch (type->form)
    {
    case TYPE_RECORD:
      return record_verdict (type->datum, key);
    case TYPE_EXCEPTION:
      return exception_verdict (type, key);
    case TYPE_GOOPS:
      return goops_verdict (type, key);
    case TYPE_SMOB:
      return yes_if (key == scm_to_uintptr_t (type->datum));
    case TYPE_LITERALS:
      return key_is_literal (key)
                 ? yes_if (type_has_literal (type, SCM_PACK (key)))
                 : kinds_verdict (type, key);
    default:
      return kinds_verdict (type, key);
    }
}

/* A walk meets only two pairs of keys, and only the first has a car.  Short
   walks keep no memo, so a call that makes one allocates nothing.  */
static enum verdict
verdict (struct proof *proof, const struct type *type, value_key key,
         value_key car)
{
  static const enum verdict verdicts[]
      = { VERDICT_NO, VERDICT_YES, VERDICT_TEST, VERDICT_RUN };
  if (type && type->count == 0)
    return leaf_verdict (type, key);
  if (!type || !proof_enter (proof))
    return VERDICT_RUN;

  const bool remember = proof->work < PROOF_BUDGET - WORK_WITHOUT_MEMO;
  const uintptr_t which = (uintptr_t)type + (car != KEY_IGNORED);
  const enum verdict *known
      = remember ? *proof_memo (proof, TOPIC_VERDICT, which, key) : NULL;
  if (!known)
    known = &verdicts[composite_verdict (proof, type, key, car)];
  if (remember)
    *proof_memo (proof, TOPIC_VERDICT, which, key) = known;
  proof_leave (proof, true);
  return *known;
}

enum verdict
type_verdict (const struct type *type, value_key key, value_key car)
{
  return verdict (NEW_PROOF, type, key, car);
}
