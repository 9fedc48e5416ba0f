/* Finding and comparing demands.  */

#include "tables/demand.h"

/* The number of the type variable that is the whole type at POSITION, or #f. */
static SCM
variable_at (const struct spec *spec, const struct instance *instance,
             size_t position)
{
  const size_t variable = spec ? spec_variable (spec, position) : position;
  if (variable == UNMARKED)
    return SCM_BOOL_F;
  const struct type *type = instance_predicate_type (
      instance, instance_predicate_at (instance, variable));
  return type->form == TYPE_VARIABLE ? type->datum : SCM_BOOL_F;
}

bool
demands_one_type (const struct instance *instance, size_t a, size_t b)
{
  SCM variable = variable_at (NULL, instance, a);
  return scm_is_true (variable)
         && scm_is_eq (variable, variable_at (NULL, instance, b));
}

size_t
demand_leader (const struct spec *spec, const struct instance *instance,
               size_t position)
{
  SCM variable = instance->is_generic ? variable_at (spec, instance, position)
                                      : SCM_BOOL_F;
  for (size_t i = 0; scm_is_true (variable) && i < position; i++)
    if (scm_is_eq (variable_at (spec, instance, i), variable))
      return i;
  return position;
}

static bool
demands_more_at (const struct spec *spec, const struct instance *a,
                 const struct instance *b, size_t position)
{
  return demand_leader (spec, b, demand_leader (spec, a, position))
         != demand_leader (spec, b, position);
}

enum demands
compare_demands (const struct spec *spec, size_t count,
                 const struct instance *a, const struct instance *b)
{
  if (!a->is_generic && !b->is_generic)
    return DEMANDS_SAME;
  /* Two rest arguments show all that a type for the rest demands.  */
  const size_t enough = instance_width (a) + instance_width (b) + 2;
  if (!spec || (spec->role == SPEC_OVERLOAD && count > enough))
    count = enough;
  unsigned found = DEMANDS_SAME;
  for (size_t i = 1; i < count; i++)
    found |= (demands_more_at (spec, a, b, i) ? DEMANDS_MORE : 0)
             | (demands_more_at (spec, b, a, i) ? DEMANDS_LESS : 0);
  return found;
}

/* Primitives.  */

static SCM
demand_leader_primitive (SCM operation, SCM instance, SCM position)
{
  const char *const who = "%demand-leader";
  return scm_from_size_t (
      demand_leader (operation_spec (checked_operation (operation, who)),
                     checked_instance (instance, who),
                     checked_index (position, SIZE_MAX, who)));
}

void
define_demand_primitives (void)
{
  define_primitive ("%demand-leader", 3, 0, demand_leader_primitive);
}
