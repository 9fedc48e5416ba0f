/* Scopes: the instances in force at some place, of all classes.

   A scope has at most one front for each class; a class without one has its
   current top-level table.  A front is a layer (layer.h), or a cell that holds
   one where a `define-instance' can change the scope.  A scope is #f, a single
   front, or a SMOB of several.  */

#ifndef GPC_SCOPE_H
#define GPC_SCOPE_H

#include "tables/class.h"

struct cell
{
  struct layer header; /* Only the class is used.  */
  _Atomic (struct layer *) layer;
};

struct scope
{
  scm_t_bits tag;
  size_t count;
  struct layer *fronts[];
};

INTERNAL scm_t_bits cell_tag, scope_tag;

static inline size_t
front_count (SCM scope)
{
  if (scm_is_false (scope))
    return 0;
  return has_tag (scope, scope_tag) ? ((struct scope *)from_scm (scope))->count
                                    : 1;
}

static inline struct layer *
front_at (SCM scope, size_t index)
{
  return has_tag (scope, scope_tag)
             ? ((struct scope *)from_scm (scope))->fronts[index]
             : from_scm (scope);
}

SCM checked_scope (SCM scope, const char *who);

/* The front of CLASS in SCOPE, or NULL.  */
struct layer *scope_front (SCM scope, const struct class *class,
                           const char *who);

static inline struct layer *
front_layer (struct layer *front)
{
  return front->tag == cell_tag ? atomic_load_explicit (
             &((struct cell *)front)->layer, memory_order_acquire)
                                : front;
}

/* The top layer of CLASS's instances in SCOPE.  */
static inline struct layer *
scope_layer (SCM scope, const struct class *class, const char *who)
{
  if (has_tag (scope, instance_tag)
      && ((struct layer *)from_scm (scope))->class == class)
    return from_scm (scope);
  struct layer *front
      = scm_is_false (scope) ? NULL : scope_front (scope, class, who);
  return front ? front_layer (front) : &class_table (class)->layer;
}

/* What an operation of CLASS that is used as a value keeps of the top level,
   unless its methods require further classes.  */
SCM class_snapshot (struct class *class);

void init_scope (void);
void define_scope_primitives (void);

#endif
