/* The predicates of SMOB types.  */

#include "types/smob.h"

#include "types/known.h"

static _Atomic (void *) predicates[0x100];

static SCM
make_predicate (scm_t_bits tag)
{
  SCM datum = scm_from_uintptr_t (tag);
  SCM test = scm_call_1 (scheme_procedure ("types known", "smob-test"), datum);
  SCM name = scm_from_utf8_string (scm_smobs[SCM_TC2SMOBNUM (tag)].name);
  return type_predicate (
      type_leaf (TYPE_SMOB, datum, test,
                 KIND (APPLICABLE_SMOB) | KIND (OTHER) | key_kinds (tag), 0),
      scm_string_append (scm_list_2 (name, scm_from_utf8_string ("?"))));
}

SCM
smob_predicate (scm_t_bits tag)
{
  _Atomic (void *) *slot = &predicates[SCM_TC2SMOBNUM (tag)];
  void *none = NULL;
  if (!*slot)
    atomic_compare_exchange_strong (slot, &none,
                                    from_scm (make_predicate (tag)));
  return to_scm (*slot);
}

/* Primitives.  */

static SCM
has_smob_tag_p (SCM object, SCM tag)
{
  return scm_from_bool (key_of (object)
                        == checked_index (tag, 0x10000, "%has-smob-tag?"));
}

void
define_smob_primitives (void)
{
  define_primitive ("%has-smob-tag?", 2, 0, has_smob_tag_p);
}
