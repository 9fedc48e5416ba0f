/* The cases in which that is not just the instance's method.  */

#include "dispatch/going-on.h"

#include "dispatch/outcome.h"
#include "tables/scope.h"

static const char who[] = "next-instance";

/* The list of the instances above CHOSEN in SCOPE that were matched from it, or
   from the same generic one.  */
static SCM
stand_ins (SCM scope, const struct instance *chosen)
{
  SCM found = SCM_EOL;
  if (!chosen->is_generic && !chosen->is_matched)
    return found;
  for (struct layer *layer = scope_layer (scope, chosen->layer.class, who);
       layer->below; layer = layer->below)
    {
      if (!is_lone_instance (layer)
          && table_holds ((struct table *)layer, chosen))
        break;
      const struct pick *pick = layer_pick (layer);
      if (pick && instance_origin (pick->instance) == instance_origin (chosen))
        found = scm_cons (to_scm (pick->instance), found);
    }
  return found;
}

/* Primitives.  */

/* OUTCOME is of a search that went on from AFTER, and may also be a lone
   instance.  Returns #f if the call fails.  */
static SCM
next_method (SCM operation, SCM scope, SCM after, SCM outcome)
{
  const struct spec *spec = operation_spec (checked_operation (operation, who));
  SCM chosen = scm_is_pair (outcome) ? SCM_CDR (outcome) : outcome;
  SCM method = scm_is_pair (outcome)
                   ? SCM_CAR (outcome)
                   : instance_method (checked_instance (outcome, who), spec);
  if (scm_is_false (method))
    return method;
  /* The top-level table's plan knows of no instance above it.  */
  if (scm_is_false (chosen))
    return checked_instance (after, who)->layer.below
               ? SCM_CAR (unmatched_outcome (spec, from_scm (after)))
               : method;

  const struct instance *instance = checked_instance (chosen, who);
  if (spec->is_minimal
      && scm_is_false (instance_given_method (instance, spec->operation->name)))
    method
        = scm_call_4 (scheme_procedure ("override minimal", "pinned-default"),
                      operation, after, chosen, method);
  SCM others = spec_marks_any (spec) ? stand_ins (scope, instance) : SCM_EOL;
  return scm_is_null (others)
             ? method
             : scm_call_4 (scheme_procedure ("types generic", "unless-taken"),
                           operation, chosen, others, method);
}

/* The names of the operations in the sets of CLASS's #:minimal.  */
static SCM
class_minimal (SCM class)
{
  return scm_list_copy (scm_append (
      class_definition (checked_class (class, "%class-minimal"))->minimal));
}

void
define_going_on_primitives (void)
{
  define_primitive ("%next-method", 4, 0, next_method);
  define_primitive ("%class-minimal", 1, 0, class_minimal);
}
