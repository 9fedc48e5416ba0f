/* Walking down layers.  */

#include "tables/order.h"

#include "tables/scope.h"

/* DOUBLES, less those that a local layer has; or NULL if that leaves none.  */
static struct table *
without_picked (const struct walk *walk, struct table *doubles)
{
  for (const struct layer *layer = walk->top; layer->below;
       layer = layer->below)
    {
      const struct pick *pick = layer_pick (layer);
      if (pick && pick->instance->is_double
          && table_holds (doubles, pick->instance))
        {
          if (doubles->count == 1)
            return NULL;
          doubles = table_without (doubles, pick->instance);
        }
    }
  return doubles;
}

/* LAYER is one of doubles, or the end of them.  */
static struct layer *
enter_doubles (const struct walk *walk, struct layer *layer)
{
  for (; layer && layer->below; layer = layer->below)
    {
      struct table *doubles = without_picked (walk, (struct table *)layer);
      if (doubles)
        return &doubles->layer;
    }
  for (layer = walk->top; layer->below;)
    layer = layer->below;
  return layer;
}

struct layer *
walk_next (const struct walk *walk, const struct layer *layer)
{
  if (!layer->below)
    return NULL;
  if (!is_lone_instance (layer) && ((const struct table *)layer)->has_doubles)
    return enter_doubles (walk, layer->below);
  return layer->below->below || !walk->doubles
             ? layer->below
             : enter_doubles (walk, walk->doubles);
}

struct layer *
walk_resume (const struct walk *walk, const struct instance **after)
{
  const struct instance *instance = *after;
  struct layer *layer = walk->top;
  for (; layer->below && layer != &instance->layer; layer = layer->below)
    if (!is_lone_instance (layer)
        && table_holds ((struct table *)layer, instance))
      return layer;
  if (!instance->layer.below)
    return layer;

  struct table *home
      = instance->is_double
            ? layer_annex (&instance_origin (instance)->layer)->home
            : NULL;
  struct table *others
      = home && home->count > 1 ? without_picked (walk, home) : NULL;
  if (others)
    return &others->layer;
  *after = NULL;
  return walk_next (walk, home ? &home->layer : &instance->layer);
}

/* Primitives.  */

/* A list of the instances of each layer, in the order of a search.  */
static SCM
scope_instances (SCM scope, SCM class)
{
  const char *const who = "predicate-class-instances";
  const struct walk walk
      = start_walk (scope_layer (scope, checked_class (class, who), who));
  SCM layers = SCM_EOL;
  for (struct layer *layer = walk_first (&walk); layer;
       layer = walk_next (&walk, layer))
    layers = scm_cons (layer_instances (layer), layers);
  return scm_reverse_x (layers, SCM_EOL);
}

void
define_order_primitives (void)
{
  define_primitive ("%scope-instances", 2, 0, scope_instances);
}
