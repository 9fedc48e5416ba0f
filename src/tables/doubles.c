/* Keeping doubles, and the order of layers.  */

#include "tables/doubles.h"

#include "tables/publish.h"

void
prepare_for_doubles (struct class *class)
{
  /* A second thread must not go on while the first is still wiping.  */
  if (!class->is_ready_for_doubles)
    {
      class->had_doubles = true;
      change_answers (NULL, NULL);
      class->is_ready_for_doubles = true;
    }
}

struct layer *
layer_next (struct layer *top, const struct layer *layer)
{
  if (!layer->below)
    return NULL;
  const bool in_doubles = is_lone_instance (layer)
                              ? ((const struct instance *)layer)->is_double
                              : layer_has_doubles (layer);
  if (!in_doubles || layer->below->below)
    return enter_layer (layer->below);
  while (top->below)
    top = top->below;
  return top;
}

/* Primitives.  */

/* A list of the instances of each layer, in the order of a search.  */
static SCM
scope_instances (SCM scope, SCM class)
{
  const char *const who = "predicate-class-instances";
  struct layer *top = scope_layer (scope, checked_class (class, who), who);
  SCM layers = SCM_EOL;
  for (struct layer *layer = enter_layer (top); layer;
       layer = layer_next (top, layer))
    layers = scm_cons (layer_instances (layer), layers);
  return scm_reverse_x (layers, SCM_EOL);
}

void
define_doubles_primitives (void)
{
  define_primitive ("%scope-instances", 2, 0, scope_instances);
}
