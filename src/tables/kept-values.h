/* Keeping an operation or qualified function, as a value, `eq?' to itself.  */

#ifndef GPC_KEPT_VALUES_H
#define GPC_KEPT_VALUES_H

void define_kept_values_primitives (void);

#endif
