/* Doubles: the instances of `parameterize-instances'.

   Each class has a fluid, which holds a table of its doubles or #f.  With one
   fluid for all, a continuation that held one class's would hold every class's.
   Below the table are those of the forms further out, and then some top-level
   table that only marks the end.

   Guile caches only a few fluids for each thread.  So one more fluid says
   whether any such form is running, and once many classes have had doubles, the
   others are only read if so.

   Doubles differ from thread to thread, so a class that has ever had one gets
   no notes (publish.h).  Other classes read no fluid.  */

#ifndef GPC_DOUBLES_H
#define GPC_DOUBLES_H

#include "tables/class.h"

#define FEW_DOUBLED_CLASSES 4

INTERNAL SCM doubling;
INTERNAL _Atomic size_t doubled_classes;

static inline bool
class_had_doubles (const struct class *class)
{
  return atomic_load_explicit (&class->had_doubles, memory_order_relaxed);
}

/* The top layer of the doubles of CLASS that are in force, or NULL.  */
static inline struct layer *
class_doubles (const struct class *class)
{
  if (SCM_LIKELY (!class_had_doubles (class))
      || (atomic_load_explicit (&doubled_classes, memory_order_relaxed)
              > FEW_DOUBLED_CLASSES
          && scm_is_eq (scm_fluid_ref (doubling), SCM_BOOL_F)))
    return NULL;
  SCM table = scm_fluid_ref (class->doubles);
  return scm_is_eq (table, SCM_BOOL_F) ? NULL : from_scm (table);
}

void init_doubles (void);
void define_doubles_primitives (void);

#endif
