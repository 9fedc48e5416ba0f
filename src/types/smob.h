/* SMOB types as known types.  */

#ifndef GPC_SMOB_H
#define GPC_SMOB_H

#include "object.h"

/* The one predicate of the SMOB type TAG.  */
SCM smob_predicate (scm_t_bits tag);

void define_smob_primitives (void);

#endif
