/* Recognising predicates, by what they are and never by their name.  */

#ifndef GPC_KNOWN_H
#define GPC_KNOWN_H

#include "types/type.h"

/* PREDICATE in the form that costs least to get: a type description where one
   exists already, else a record type, else the procedure.  Raises
   wrong-type-arg for what is no predicate.  */
SCM quick_type (SCM predicate, const char *who);

bool is_predicate (SCM object);

/* All that can be known of PREDICATE, which may be a result of the above.  */
const struct type *describe_predicate (SCM predicate, const char *who);

/* The same for each of a list, whose length goes to *COUNT.  */
const struct type **describe_predicates (SCM predicates, size_t *count,
                                         const char *who);

/* TYPE, which has a test, as a predicate that prints as the string FORM.  */
SCM type_predicate (struct type *type, SCM form);

void init_known (void);
void define_known_primitives (void);

#endif
