/* Record types and their predicates, as Guile lays them out.  Guile has no C
   interface to either, so the layout is checked on probe records at start.  */

#ifndef GPC_RECORD_H
#define GPC_RECORD_H

#include "object.h"

bool is_record_type (SCM object);

/* The vector of TYPE's ancestors.  */
SCM record_parents (SCM type);

/* Whether VTABLE is the record type ANCESTOR or descends from it.  */
bool record_descends (SCM vtable, SCM ancestor);

/* The type that `record-predicate' made PROCEDURE for, else #f.  */
SCM record_predicate_type (SCM procedure);

/* Whether the record type TYPE is &exception or descends from it.  */
bool is_exception_type (SCM type);
bool is_compound_exception_type (SCM type);

/* Like record_descends, but the compound type stands for `exception?', and so
   is above every exception type.  */
bool exception_descends (SCM type, SCM ancestor);

/* The type that `exception-predicate' made PROCEDURE for, the compound type for
 * `exception?', else #f.  */
SCM exception_predicate_type (SCM procedure);

void init_record (void);

#endif
