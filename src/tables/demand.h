/* Demands.  Where a type variable is the whole type of several arguments, an
   instance demands that they have one type (types/value-type.h).  */

#ifndef GPC_DEMAND_H
#define GPC_DEMAND_H

#include "tables/class.h"

/* For two class variables or overload positions.  */
bool demands_one_type (const struct instance *instance, size_t a, size_t b);

/* The first position in a call of SPEC's operation whose argument must have one
   type with that at POSITION.  That is POSITION if no earlier one must.  */
size_t demand_leader (const struct spec *spec, const struct instance *instance,
                      size_t position);

enum demands
{
  DEMANDS_SAME,
  DEMANDS_MORE,
  DEMANDS_LESS,
  DEMANDS_OTHER = DEMANDS_MORE | DEMANDS_LESS
};

/* What A demands, compared with B, in a call of COUNT arguments.  Where SPEC is
   NULL, this compares their whole signatures.  */
enum demands compare_demands (const struct spec *spec, size_t count,
                              const struct instance *a,
                              const struct instance *b);

void define_demand_primitives (void);

#endif
