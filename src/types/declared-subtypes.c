/* Filing declared subtypes.  */

#include "types/declared-subtypes.h"

#include "types/goops.h"
#include "types/record.h"
#include "types/shallow.h"

#define WORK_PER_LOOKUP 20

/* From the datum of a type to a list of types.  The keys are weak, and a list
   does not refer to its own.  */
static SCM above, below;
static _Atomic bool any_filed;

struct declaration
{
  const struct type *sub, *super;
  const struct declaration *next;
};

static _Atomic (const struct declaration *) general;

static SCM
filed (SCM table, SCM datum)
{
  return any_filed ? scm_hashq_ref (table, datum, SCM_EOL) : SCM_EOL;
}

static bool
can_have_above (const struct type *type)
{
  return type->form == TYPE_UNKNOWN || type->form == TYPE_RECORD
         || (type->form == TYPE_GOOPS && goops_has_only_instances (type));
}

static const struct type_list *
push_filed (struct proof *proof, SCM table, SCM datum,
            const struct type_list *list)
{
  proof_spend (proof, WORK_PER_LOOKUP);
  for (SCM rest = filed (table, datum);
       scm_is_pair (rest) && proof_spend (proof, 4); rest = SCM_CDR (rest))
    list = type_push (from_scm (SCM_CAR (rest)), list);
  return list;
}

const struct type_list *
declared_above (struct proof *proof, const struct type *type,
                const struct type_list *list)
{
  if (any_filed && can_have_above (type))
    for (SCM rest = type->form == TYPE_UNKNOWN ? scm_list_1 (type->datum)
                    : type->form == TYPE_RECORD
                        ? record_lineage (type->datum)
                        : scm_class_precedence_list (type->datum);
         scm_is_pair (rest); rest = SCM_CDR (rest))
      list = push_filed (proof, above, SCM_CAR (rest), list);
  for (const struct declaration *known = general;
       known && proof_spend (proof, 1); known = known->next)
    if (shallowly_within (proof, type, known->sub))
      list = type_push (known->super, list);
  return list;
}

const struct type_list *
declared_below (struct proof *proof, const struct type *type,
                const struct type_list *list)
{
  if (type->form == TYPE_UNKNOWN)
    return push_filed (proof, below, type->datum, list);
  for (const struct declaration *known = general;
       known && proof_spend (proof, 1); known = known->next)
    if (shallowly_within (proof, known->super, type))
      list = type_push (known->sub, list);
  return list;
}

/* Add OTHER to what TABLE has for TYPE, unless it is there.  */
static bool
file (SCM table, const struct type *type, const struct type *other)
{
  SCM list = filed (table, type->datum);
  for (SCM rest = list; scm_is_pair (rest); rest = SCM_CDR (rest))
    if (type_same (from_scm (SCM_CAR (rest)), other))
      return false;
  scm_hashq_set_x (table, type->datum, scm_cons (to_scm (other), list));
  any_filed = true;
  return true;
}

static void
file_in_general (const struct type *sub, const struct type *super)
{
  for (const struct declaration *known = general; known; known = known->next)
    if (type_same (known->sub, sub) && type_same (known->super, super))
      return;
  struct declaration *added = allocate (sizeof *added);
  *added = (struct declaration){ sub, super, general };
  general = added;
}

/* The shorter list gets it.  So one that lives long holds few of the many that
   come and go, as they do when a module is loaded again and again.  */
static bool
goes_above (const struct type *sub, const struct type *super)
{
  if (!can_have_above (sub) || super->form != TYPE_UNKNOWN)
    return can_have_above (sub);
  SCM ours = filed (above, sub->datum), theirs = filed (below, super->datum);
  for (; scm_is_pair (ours) && scm_is_pair (theirs); ours = SCM_CDR (ours))
    theirs = SCM_CDR (theirs);
  return scm_is_null (ours);
}

void
declared_add (const struct type *sub, const struct type *super)
{
  for (SCM steps = scm_acons (to_scm (sub), to_scm (super), SCM_EOL);
       scm_is_pair (steps);)
    {
      sub = from_scm (SCM_CAAR (steps));
      super = from_scm (SCM_CDAR (steps));
      steps = SCM_CDR (steps);
      if (goes_above (sub, super))
        {
          if (file (above, sub, super))
            for (SCM rest = filed (below, sub->datum); scm_is_pair (rest);
                 rest = SCM_CDR (rest))
              steps = scm_acons (SCM_CAR (rest), to_scm (super), steps);
        }
      else if (super->form != TYPE_UNKNOWN)
        file_in_general (sub, super);
      else if (file (below, super, sub))
        for (SCM rest = filed (above, super->datum); scm_is_pair (rest);
             rest = SCM_CDR (rest))
          steps = scm_acons (to_scm (sub), SCM_CAR (rest), steps);
    }
}

void
init_declared_subtypes (void)
{
  above = scm_make_weak_key_hash_table (SCM_UNDEFINED);
  below = scm_make_weak_key_hash_table (SCM_UNDEFINED);
}
