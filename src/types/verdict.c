/* What a value's key alone says about its having a type.  */

#include "types/verdict.h"

#include "types/goops.h"
#include "types/stack.h"

/* Parts may be shared, so a walk needs a bound.  Running the test is always
   right, so that is the verdict at the bound.  */
#define STEP_LIMIT 1000000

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
                       && exception_descends (key_vtable (key), type->datum));
}

static enum verdict
opposite (enum verdict verdict)
{
  return verdict == VERDICT_NO || verdict == VERDICT_YES
             ? yes_if (verdict == VERDICT_NO)
             : verdict;
}

static enum verdict verdict (const struct type *type, value_key key,
                             unsigned depth, long *steps);

/* The parts are tried in order until one gives DECISIVE.  */
static enum verdict
parts_verdict (const struct type *type, value_key key, enum verdict decisive,
               unsigned depth, long *steps)
{
  enum verdict so_far = yes_if (decisive == VERDICT_NO);
  for (size_t i = 0; i < type->count; i++)
    {
      const enum verdict part = verdict (type->parts[i], key, depth + 1, steps);
      if (part == decisive || part == VERDICT_RUN)
        return part;
      if (part == VERDICT_TEST)
        so_far = VERDICT_TEST;
    }
  return so_far;
}

static enum verdict
verdict (const struct type *type, value_key key, unsigned depth, long *steps)
{
  if (!type || depth > TYPE_DEPTH_LIMIT || --*steps < 0)
    return VERDICT_RUN;
  check_stack (depth);
  if (key == KEY_IGNORED && type->count == 0)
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
    case TYPE_UNION:
      return parts_verdict (type, key, VERDICT_YES, depth, steps);
    case TYPE_INTERSECTION:
      return parts_verdict (type, key, VERDICT_NO, depth, steps);
    case TYPE_COMPLEMENT:
      return opposite (verdict (type->parts[0], key, depth + 1, steps));
    case TYPE_RECURSIVE:
      return verdict (type->parts[0], key, depth + 1, steps);
    default:
      return kinds_verdict (type, key);
    }
}

enum verdict
type_verdict (const struct type *type, value_key key)
{
  long steps = STEP_LIMIT;
  return verdict (type, key, 0, &steps);
}
