/* Keeping an operation or qualified function, as a value, `eq?' to itself.  */

#ifndef GPC_VALUE_H
#define GPC_VALUE_H

void define_value_primitives (void);

#endif
