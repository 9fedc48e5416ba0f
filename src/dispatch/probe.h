/* Probes: what lets Scheme find the method for a record or a GOOPS object
   without calling the core.

   A probe serves the calls of one operation that have a given number of
   arguments, by the vtable of one of them.  It is a pair whose car is a note
   (tables/publish.h): a vector of PROBE_TYPES vtables or #f, each followed by
   its method; or else no vector.  A vector is never changed, so a reader cannot
   take one type's method for another's.  Compiled programs read these, through
   kernel/run/dispatch.scm, so the layout stays for good.  */

#ifndef GPC_PROBE_H
#define GPC_PROBE_H

#include "dispatch/plan.h"

/* A call with QUERY has been answered by TABLE as of EPOCH.  Tell the probes of
   its operation, where one vtable is enough to decide.  */
void probe_add (const struct table *table, const struct spec *spec,
                const struct query *query, uintptr_t epoch);

void define_probe_primitives (void);

#endif
