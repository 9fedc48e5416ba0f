/* The type of the values that a class accepts: `instance-of'.  */

#ifndef GPC_CLASS_TYPE_H
#define GPC_CLASS_TYPE_H

void define_class_type_primitives (void);

#endif
