/* The one type that each value counts as having: what `type-of' returns.  */

#ifndef GPC_VALUE_TYPE_H
#define GPC_VALUE_TYPE_H

#include "types/verdict.h"

/* Whether values with these keys have one type.  Keys do not tell a list from
   another pair, so VERDICT_TEST means: if both are lists, or neither is.  */
enum verdict one_type_verdict (value_key a, value_key b);

/* Whether values of KINDS surely can have different types.  */
bool kinds_mix_types (kind_set kinds);

void define_value_type_primitives (void);

#endif
