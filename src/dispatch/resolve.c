/* Resolving overloads.  */

#include "dispatch/resolve.h"

#include "dispatch/outcome.h"
#include "dispatch/rank.h"
#include "tables/instantiate.h"
#include "tables/order.h"
#include "types/known.h"
#include "types/pattern.h"
#include "types/subtype.h"

struct arguments
{
  const struct type *const *types;
  size_t count;
};

/* What INSTANCE's variables stand for if it accepts ARGUMENTS, else #f.  */
static SCM
bindings_for (const struct instance *instance, struct arguments arguments)
{
  struct match *match = NEW_MATCH (true, TYPE_DEPTH_LIMIT);
  bool accepts = instance_takes (instance, arguments.count);
  for (size_t i = 0; accepts && i < arguments.count; i++)
    {
      const struct type *type = instance_predicate_type (
          instance, instance_predicate_at (instance, i));
      accepts = instance->is_generic
                    ? type_match (match, type, arguments.types[i])
                    : type_within (arguments.types[i], type);
    }
  return accepts ? match->bindings : SCM_BOOL_F;
}

static bool
is_for_just (const struct instance *instance, struct arguments arguments)
{
  for (size_t i = 0; i < arguments.count; i++)
    if (!type_within (instance_type (instance, i), arguments.types[i]))
      return false;
  return true;
}

/* As in `with-instance', one for the very types keeps the patterns out.  */
static SCM
layer_matches (struct layer *layer, struct arguments arguments)
{
  SCM all = SCM_EOL, plain = SCM_EOL;
  bool has_very_types = false;
  for (SCM rest = layer_instances (layer); scm_is_pair (rest);
       rest = SCM_CDR (rest))
    {
      const struct instance *instance = from_scm (SCM_CAR (rest));
      if (scm_is_false (bindings_for (instance, arguments)))
        continue;
      all = scm_cons (SCM_CAR (rest), all);
      if (instance->is_generic)
        continue;
      plain = scm_cons (SCM_CAR (rest), plain);
      has_very_types |= is_for_just (instance, arguments);
    }
  return has_very_types ? plain : all;
}

static SCM
with_variables_bound (SCM outcome, struct arguments arguments)
{
  const struct instance *chosen
      = scm_is_true (SCM_CAR (outcome)) ? from_scm (SCM_CDR (outcome)) : NULL;
  if (!chosen || !chosen->is_generic)
    return outcome;
  SCM methods = generic_methods (chosen, bindings_for (chosen, arguments),
                                 scm_make_variable (to_scm (chosen)));
  return scm_cons (scm_car (methods), to_scm (chosen));
}

/* Primitives.  */

/* The outcome for arguments that are only known to be of PREDICATES.  */
static SCM
resolve (SCM object, SCM predicates)
{
  const char *const who = "resolve-overload";
  const struct operation *operation = checked_operation (object, who);
  const struct spec *spec = operation_spec (operation);
  struct arguments arguments = { NULL, 0 };
  arguments.types = describe_predicates (predicates, &arguments.count, who);
  const struct walk walk = start_walk (&class_table (operation->class)->layer);
  for (struct layer *layer = walk_first (&walk); layer;
       layer = walk_next (&walk, layer))
    {
      SCM matches = layer_matches (layer, arguments);
      if (scm_is_pair (matches))
        return with_variables_bound (
            rank_outcome (spec, arguments.count, matches), arguments);
    }
  return unmatched_outcome (spec, NULL);
}

void
define_resolve_primitives (void)
{
  define_primitive ("%resolve", 2, 0, resolve);
}
