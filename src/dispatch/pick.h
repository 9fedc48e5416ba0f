/* The instances that `with-instance' can choose for some types, best first:

   - those that were declared for these very types, in the order of a search;
   - the patterns that match them, in that order, or ranked if the class ranks;
   - the same again each time that parametric and recursive types are unfolded,
     which is to say replaced by their expressions.  */

#ifndef GPC_PICK_H
#define GPC_PICK_H

#include "tables/order.h"

/* The best for SIGNATURE among the instances of WALK, or NULL.  */
struct pick *first_pick (const struct walk *walk,
                         const struct signature *signature);

/* What would have been chosen without PICK and those before it, or NULL.  */
struct pick *next_pick (struct pick *pick);

/* Whether two picks for one signature are under the same point above.  */
bool picked_alike (const struct pick *a, const struct pick *b);

/* The pick in TOP, or after one there, that has INSTANCE; or NULL.  */
struct pick *find_pick (const struct layer *top,
                        const struct instance *instance);

#endif
