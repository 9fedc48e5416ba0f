/* Finding what a new instance hides.  */

#include "tables/hiding.h"

#include "tables/demand.h"
#include "tables/reload.h"
#include "types/shallow.h"
#include "types/subtype.h"

/* No more instances are looked at, so that declaring again stays linear.  */
#define LOOK_LIMIT 256

static bool
hides (const struct definition *definition, const struct instance *instance,
       const struct instance *other)
{
  for (size_t i = 0; i < instance->type_count; i++)
    if (shallowly_disjoint (NEW_PROOF, instance_type (other, i),
                            instance_type (instance, i))
        || !type_within (instance_type (other, i), instance_type (instance, i)))
      return false;
  return !(compare_demands (NULL, 0, instance, other) & DEMANDS_MORE)
         && (!definition->partial || instance_gives_all_of (instance, other));
}

static bool
any_hides (const struct definition *definition, SCM instances,
           const struct instance *other)
{
  for (; scm_is_pair (instances); instances = SCM_CDR (instances))
    if (hides (definition, from_scm (SCM_CAR (instances)), other))
      return true;
  return false;
}

/* The list of those that were newer than FORMER and visible, and that INSTANCE
   hides.  */
static SCM
overtaken (const struct table *old, const struct table *new,
           const struct instance *instance, const struct instance *former)
{
  SCM found = SCM_EOL, newer = SCM_EOL;
  const struct instance *other
      = index_before (new->filing.index, BUCKET_ALL, old->next_serial);
  for (int count = 0;
       other && other->serial > former->serial && count < LOOK_LIMIT; count++)
    {
      if (!will_be_declared_again (other, instance, former)
          && hides (new->definition, instance, other)
          && !any_hides (new->definition, newer, other))
        found = scm_cons (to_scm (other), found);
      newer = scm_cons (to_scm (other), newer);
      other = index_before (new->filing.index, BUCKET_ALL, other->serial);
    }
  return scm_reverse_x (found, SCM_EOL);
}

static bool
takes_every_call (const struct instance *instance, const struct spec *spec)
{
  for (size_t i = 0; i < spec->arity; i++)
    if (spec->variables[i] != UNMARKED
        && (instance_type (instance, spec->variables[i])->sure != ALL_KINDS
            || demand_leader (spec, instance, i) != i))
      return false;
  return spec_marks_any (spec);
}

/* The names of INSTANCE's methods that take every call of their operation.  */
static SCM
catch_alls (const struct definition *definition,
            const struct instance *instance)
{
  SCM found = SCM_EOL;
  for (size_t i = definition->spec_count; i-- > 1;)
    {
      const struct spec *spec = definition->specs[i];
      if (scm_is_true (instance_given_method (instance, spec->operation->name))
          && takes_every_call (instance, spec))
        found = scm_cons (spec->operation->name, found);
    }
  return found;
}

void
warn_of_hiding (const struct table *old, const struct table *new,
                const struct instance *instance, const struct instance *former)
{
  if (new->definition->ranked || !definition_marks_any (new->definition)
      || !table_holds (new, instance))
    return;
  SCM hidden = former ? overtaken (old, new, instance, former) : SCM_EOL;
  if (scm_is_pair (hidden))
    scm_call_2 (scheme_procedure ("kernel messages warnings", "warn-of-hidden"),
                to_scm (instance), hidden);

  SCM names
      = instance->is_generic ? catch_alls (new->definition, instance) : SCM_EOL;
  const struct instance *older
      = scm_is_pair (names)
            ? index_before (new->filing.index, BUCKET_ALL, instance->serial)
            : NULL;
  if (older)
    scm_call_3 (scheme_procedure ("types messages", "warn-of-catch-all"),
                to_scm (instance), names, to_scm (older));
}
