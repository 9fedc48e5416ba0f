/* Making doubles.  */

#include "tables/doubles.h"

#include "tables/add-remove.h"
#include "tables/publish.h"

SCM doubling;
_Atomic size_t doubled_classes;

static void
prepare_for_doubles (struct class *class)
{
  /* A second thread must not go on while the first is still wiping.  */
  if (!class->is_ready_for_doubles)
    {
      class->had_doubles = true;
      doubled_classes++;
      change_answers (NULL, NULL);
      class->is_ready_for_doubles = true;
    }
}

static struct table *
doubles_over (struct layer *below)
{
  struct table *table = make_table (below->class, below);
  table->has_doubles = true;
  return table;
}

/* TOP, over a layer of those of its doubles that INSTANCE will replace.  So its
   `next-instance' reaches them.  */
static struct table *
keeping_replaced (struct table *top, const struct instance *instance)
{
  SCM replaced = replaced_by (top, instance);
  if (scm_is_null (replaced))
    return top;
  struct table *under = doubles_over (top->layer.below);
  for (; scm_is_pair (replaced); replaced = SCM_CDR (replaced))
    under = table_with (under, from_scm (SCM_CAR (replaced)));
  top = table_copy (top);
  top->layer.below = &under->layer;
  return top;
}

/* Tell the new doubles from LAYER down which table each has ended up in.  */
static void
settle_in (struct layer *layer)
{
  const struct layer *const older = class_doubles (layer->class);
  for (; layer != older && layer->below; layer = layer->below)
    for (SCM rest = layer_instances (layer); scm_is_pair (rest);
         rest = SCM_CDR (rest))
      layer_own_annex (from_scm (SCM_CAR (rest)))->home = (struct table *)layer;
}

/* Primitives.  */

/* An alist from fluids to the values that put the list INSTANCES in force as
   doubles.  As in a `let-instance', those of a class that ranks share a
   layer.  */
static SCM
add_doubles (SCM instances)
{
  const char *const who = "parameterize-instances";
  SCM bindings = SCM_EOL;
  checked_length (instances, who);
  for (; scm_is_pair (instances); instances = SCM_CDR (instances))
    {
      struct instance *instance = claim_instance (SCM_CAR (instances), who);
      struct class *class = instance->layer.class;
      check_methods (class_definition (class), instance);
      instance->is_double = true;
      prepare_for_doubles (class);
      SCM earlier = scm_assq_ref (bindings, class->doubles);
      struct layer *below
          = scm_is_true (earlier) ? from_scm (earlier) : class_doubles (class);
      struct table *top
          = scm_is_true (earlier) && class_definition (class)->ranked
                ? keeping_replaced ((struct table *)below, instance)
                : doubles_over (below ? below : &class_table (class)->layer);
      bindings = scm_assq_set_x (bindings, class->doubles,
                                 to_scm (layer_with (&top->layer, instance)));
    }
  for (SCM rest = bindings; scm_is_pair (rest); rest = SCM_CDR (rest))
    settle_in (from_scm (SCM_CDAR (rest)));
  return scm_acons (doubling, SCM_BOOL_T, bindings);
}

void
init_doubles (void)
{
  doubling = scm_make_fluid ();
}

void
define_doubles_primitives (void)
{
  define_primitive ("%add-doubles", 1, 0, add_doubles);
}
