/* The order of a search: the local layers of its scope, then the doubles, and
   then the scope's own top-level table.  A double that `with-instance' has put
   among the local layers has its turn there, and no second one.  */

#ifndef GPC_ORDER_H
#define GPC_ORDER_H

#include "tables/doubles.h"

struct walk
{
  struct layer *top;
  struct layer *doubles; /* Or NULL.  */
};

static inline struct walk
start_walk (struct layer *top)
{
  return (struct walk){ top, class_doubles (top->class) };
}

static inline struct layer *
walk_first (const struct walk *walk)
{
  return walk->top->below || !walk->doubles ? walk->top : walk->doubles;
}

/* What comes after LAYER, or NULL.  LAYER may also be an instance of a local
   table, and then stands for that table.  */
struct layer *walk_next (const struct walk *walk, const struct layer *layer);

/* Where `next-instance' goes on from *AFTER.  That stays set only if it is in
   the layer returned, or was until it was removed.  */
struct layer *walk_resume (const struct walk *walk,
                           const struct instance **after);

void define_order_primitives (void);

#endif
