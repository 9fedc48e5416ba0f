/* Doubles: the instances of `parameterize-instances'.

   Each class has a fluid, which holds a table of its doubles or #f.  With one
   fluid for all, a continuation that held one class's would hold every class's.
   Below the table are those of the forms further out, and then some top-level
   table that only marks the end.  A search takes the local layers of its scope,
   then the doubles, and then the scope's own top-level table.

   Doubles differ from thread to thread, so a class that has ever had one gets
   no notes (publish.h).  Other classes never read their fluid.  */

#ifndef GPC_DOUBLES_H
#define GPC_DOUBLES_H

#include "tables/scope.h"

/* This must come before CLASS's fluid is first bound.  */
void prepare_for_doubles (struct class *class);

static inline bool
class_had_doubles (const struct class *class)
{
  return atomic_load_explicit (&class->had_doubles, memory_order_relaxed);
}

/* The top layer of the doubles of CLASS that are in force, or NULL.  */
static inline struct layer *
class_doubles (const struct class *class)
{
  if (SCM_LIKELY (!class_had_doubles (class)))
    return NULL;
  SCM table = scm_fluid_ref (class->doubles);
  return scm_is_eq (table, SCM_BOOL_F) ? NULL : from_scm (table);
}

static inline bool
layer_has_doubles (const struct layer *layer)
{
  return !is_lone_instance (layer)
         && ((const struct table *)layer)->has_doubles;
}

/* Where a search is when it comes down to LAYER from the local ones.  */
static inline struct layer *
enter_layer (struct layer *layer)
{
  struct layer *doubles = layer->below ? NULL : class_doubles (layer->class);
  return doubles ? doubles : layer;
}

/* What a search from TOP takes after LAYER, or NULL.  LAYER may also be an
   instance of a local table or of doubles, and then stands for that table.  */
struct layer *layer_next (struct layer *top, const struct layer *layer);

void define_doubles_primitives (void);

#endif
