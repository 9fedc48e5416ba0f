/* The instances of a class that are visible at some place form a stack of
   layers.  The bottom one is a table of top-level instances, and each
   `let-instance' puts another on top.  A layer is a table (table.h) or, so
   that entering a `let-instance' takes one allocation, a lone instance
   (instance.h).  Layers never change what they hold.  */

#ifndef GPC_LAYER_H
#define GPC_LAYER_H

#include "object.h"

struct class;

struct layer
{
  scm_t_bits tag;
  struct class *class;
  struct layer *below;
  _Atomic (const struct memo *) memos;
};

/* A result kept with a layer so that calls need not allocate it again.  A
   memo that a race loses is only computed again.  */
struct memo
{
  SCM key, value;
  const struct memo *next;
};

static inline const struct memo *
layer_memos (const struct layer *layer)
{
  return atomic_load_explicit (&layer->memos, memory_order_acquire);
}

/* Keep VALUE with LAYER.  When there are many memos, the old ones go.  */
void layer_remember (struct layer *layer, SCM key, SCM value);

#endif
