/* The instances of a class that are visible at some place form a stack of
   layers.  The bottom one is a table of top-level instances, and each
   `let-instance' puts another on top.  A layer is a table (table.h) or, so
   that entering a `let-instance' takes one allocation, a lone instance
   (instance.h).  Layers never change what they hold.  */

#ifndef GPC_LAYER_H
#define GPC_LAYER_H

#include "object.h"

struct class;

/* Of a top-level instance; see reload.h.  */
struct loading_mark
{
  uint32_t number;
  bool kept_place;
};

struct layer
{
  scm_t_bits tag;
  struct class *class;
  struct layer *below;
  _Atomic (struct annex *) annex;
};

/* What few layers have, kept apart so that the others stay small.  */
struct annex
{
  /* Caches.  What a race loses of them is only made again.  */
  _Atomic (const struct made_default *) defaults; /* class.c */
  _Atomic (struct picked_tables *) picked;        /* by-type.c */

  /* These last as long as the layer.  */
  _Atomic (const struct kept_value *) values; /* kept-values.c */
  _Atomic (void *) more_values;               /* A weak table of those.  */
  _Atomic (const struct offer *) offers;      /* dispatch/early.c */
  struct table *home;                         /* Of a double.  */
  struct loading_mark loading;
};

/* LAYER's annex to read, which is empty if it has none.  */
static inline const struct annex *
layer_annex (const struct layer *layer)
{
  static const struct annex empty;
  const struct annex *annex
      = atomic_load_explicit (&layer->annex, memory_order_acquire);
  return annex ? annex : &empty;
}

/* The same to write to.  */
struct annex *layer_own_annex (struct layer *layer);

#endif
