/* Refining the keys of a call: see `is_refined' in plan.h.  */

#ifndef GPC_REFINE_H
#define GPC_REFINE_H

#include "tables/class.h"

static inline bool
can_refine (const struct table *table, value_key key)
{
  return table->filing.refined_kinds && key != KEY_IGNORED
         && !key_is_struct (key)
         && key_kinds (key) & table->filing.refined_kinds;
}

/* Refine KEY, of the ARGUMENT at POSITION, or set CAR_KEY.  Only literals that
   TABLE names get answers of their own.  That is checked if SPEC is given; else
   the keys are just worth looking for, and a wrong guess misses.  */
static ALWAYS_INLINE void
refine_one (const struct table *table, const struct spec *spec, size_t position,
            SCM argument, value_key *key, value_key *car_key)
{
  const bool in_car = *key == KEY_PAIR;
  SCM value = in_car ? SCM_CAR (argument) : argument;
  const bool is_named
      = !SCM_STRUCTP (value)
        && (!spec
            || (key_kinds (key_of (value)) & LITERAL_KINDS
                && filing_names (&table->filing, spec_variable (spec, position),
                                 in_car, value)));
  const value_key refined = is_named ? SCM_UNPACK (value) : key_of (value);
  if (in_car)
    *car_key = refined;
  else
    *key = refined;
}

/* Refine the COUNT KEYS of ARGUMENTS, and add as many for their cars.  */
static ALWAYS_INLINE void
refine (const struct table *table, const struct spec *spec,
        const SCM *arguments, value_key *keys, size_t count)
{
  for (size_t i = 0; i < count; i++)
    {
      keys[count + i] = KEY_IGNORED;
      if (can_refine (table, keys[i]))
        refine_one (table, spec, i, arguments[i], &keys[i], &keys[count + i]);
    }
}

#endif
