/* Comparing types by their outermost forms.  */

#include "types/shallow.h"

#include "tables/scope.h"
#include "types/goops.h"
#include "types/record.h"

bool
shallowly_within (const struct type *sub, const struct type *super)
{
  if (sub->form != super->form)
    return false;
  switch (sub->form)
    {
    case TYPE_RECORD:
      return record_descends (sub->datum, super->datum);
    case TYPE_GOOPS:
      return goops_descends (sub->datum, super->datum);
    case TYPE_MEMBER:
      {
        struct class *ancestor = from_scm (SCM_CAR (super->datum));
        return class_extends (from_scm (SCM_CAR (sub->datum)), ancestor)
               && scope_agrees (SCM_CDR (sub->datum), SCM_CDR (super->datum),
                                ancestor);
      }
    default:
      return sub->hash == super->hash && type_same (sub, super);
    }
}

static bool
share_a_literal (const struct type *a, const struct type *b)
{
  for (SCM rest = type_literals (a); scm_is_pair (rest); rest = SCM_CDR (rest))
    if (type_has_literal (b, SCM_CAR (rest)))
      return true;
  return false;
}

bool
shallowly_disjoint (const struct type *a, const struct type *b)
{
  if (!(a->may & b->may))
    return true;
  if (a->form != b->form)
    return false;
  if (a->form == TYPE_LITERALS)
    return !share_a_literal (a, b);
  return (a->form == TYPE_RECORD || a->form == TYPE_SMOB)
         && !shallowly_within (a, b) && !shallowly_within (b, a);
}
