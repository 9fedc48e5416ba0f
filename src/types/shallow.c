/* Comparing types by their outermost forms.  */

#include "types/shallow.h"

#include "types/goops.h"
#include "types/record.h"

static bool
same_bounds (void *proof, const struct type *a, const struct type *b)
{
  return type_same_in (proof, type_bound (a), type_bound (b));
}

bool
shallowly_within (struct proof *proof, const struct type *sub,
                  const struct type *super)
{
  if (super->form == TYPE_EXCEPTION
      && (sub->form == TYPE_RECORD || sub->form == TYPE_EXCEPTION))
    return record_descends (sub->datum, super->datum);
  if (sub->form != super->form)
    return false;
  switch (sub->form)
    {
    case TYPE_RECORD:
      return record_descends (sub->datum, super->datum);
    case TYPE_GOOPS:
      return goops_descends (sub->datum, super->datum);
    case TYPE_MEMBER:
      return sub->within (sub, super);
    case TYPE_PARAMETRIC:
      return sub->known_hash == super->known_hash
             && type_arguments_agree (sub, super, same_bounds, proof);
    default:
      return type_same_in (proof, sub, super);
    }
}

static bool
share_a_literal (struct proof *proof, const struct type *a,
                 const struct type *b)
{
  for (SCM rest = type_literals (a); scm_is_pair (rest); rest = SCM_CDR (rest))
    if (!proof_spend (proof, 4) || type_has_literal (b, SCM_CAR (rest)))
      return true;
  return false;
}

static bool
is_no_exception (const struct type *record, const struct type *exception)
{
  return record->form == TYPE_RECORD && exception->form == TYPE_EXCEPTION
         && !is_compound_exception_type (record->datum)
         && !record_descends (record->datum, exception->datum)
         && !record_descends (exception->datum, record->datum);
}

bool
shallowly_disjoint (struct proof *proof, const struct type *a,
                    const struct type *b)
{
  if (!(a->may & b->may))
    return true;
  if (a->form != b->form)
    return is_no_exception (a, b) || is_no_exception (b, a);
  if (a->form == TYPE_LITERALS)
    return !share_a_literal (proof, a, b);
  return (a->form == TYPE_RECORD || a->form == TYPE_SMOB)
         && !shallowly_within (proof, a, b) && !shallowly_within (proof, b, a);
}
