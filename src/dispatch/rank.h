/* Ranking instances by how specific they are.  */

#ifndef GPC_RANK_H
#define GPC_RANK_H

#include "tables/class.h"

/* Whether A is more specific than B in a call with COUNT arguments: a subtype
   at every position, and not the other way round.  A tie goes to the one that
   demands more (tables/demand.h), and then to that of fixed arity.  Where that
   leaves them unordered, A wins if B matches it as a pattern.  No two
   instances beat each other.  */
bool rank_beats (const struct spec *spec, size_t count,
                 const struct instance *a, const struct instance *b);

/* The outcome (see outcome.h) of a call that the nonempty list MATCHES accept.
 */
SCM rank_outcome (const struct spec *spec, size_t count, SCM matches);

#endif
