/* Record types and their predicates, as Guile lays them out.  Guile has no C
   interface to either, so the layout is checked on sample records at start.  */

#ifndef GPC_RECORD_H
#define GPC_RECORD_H

#include "object.h"

bool is_record_type (SCM object);

/* The list of TYPE and its ancestors.  */
SCM record_lineage (SCM type);

/* Whether VTABLE is the record type ANCESTOR or descends from it.  */
bool record_descends (SCM vtable, SCM ancestor);

/* The type that `record-predicate' made PROCEDURE for, else #f.  */
SCM record_predicate_type (SCM procedure);

/* Whether the record type TYPE is &exception or descends from it.  */
bool is_exception_type (SCM type);
bool is_compound_exception_type (SCM type);

/* The type that `exception-predicate' made PROCEDURE for, else #f.  */
SCM exception_predicate_type (SCM procedure);

void init_record (void);

#endif
