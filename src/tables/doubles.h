/* Doubles: the instances of `parameterize-instances'.

   A fluid holds a list of tables, one for each class that has doubles in force.
   Below each are those of the forms further out, and then some top-level table
   that only marks the end.  A search takes the local layers of its scope, then
   the doubles, and then the scope's own top-level table.

   Doubles differ from thread to thread, so a class that has ever had one gets
   no notes (publish.h).  Other classes never read the fluid.  */

#ifndef GPC_DOUBLES_H
#define GPC_DOUBLES_H

#include "tables/scope.h"

SCM current_doubles (void);

/* The table of CLASS in the list DOUBLES, or NULL.  */
static inline struct table *
doubles_table (SCM doubles, const struct class *class)
{
  for (; scm_is_pair (doubles); doubles = SCM_CDR (doubles))
    if (((struct layer *)from_scm (SCM_CAR (doubles)))->class == class)
      return from_scm (SCM_CAR (doubles));
  return NULL;
}

/* DOUBLES, with TOP in place of the table of its class.  */
SCM doubles_with (SCM doubles, struct layer *top);

static inline bool
class_had_doubles (const struct class *class)
{
  return atomic_load_explicit (&class->had_doubles, memory_order_relaxed);
}

/* The top layer of the doubles of CLASS that are in force, or NULL.  */
static inline struct layer *
class_doubles (const struct class *class)
{
  return SCM_UNLIKELY (class_had_doubles (class))
             ? (struct layer *)doubles_table (current_doubles (), class)
             : NULL;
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

void init_doubles (void);
void define_doubles_primitives (void);

#endif
