/* Comparing types.  Each answer of true is a proof; false may only mean that
   none was found.  */

#ifndef GPC_SUBTYPE_H
#define GPC_SUBTYPE_H

#include "types/type.h"

/* Whether every value of SUB is one of SUPER.  */
bool type_within (const struct type *sub, const struct type *super);

/* Whether no value has both types.  */
bool type_disjoint (const struct type *a, const struct type *b);

/* The same two, as part of a larger PROOF.  */
bool type_within_in (struct proof *proof, const struct type *sub,
                     const struct type *super);
bool type_disjoint_in (struct proof *proof, const struct type *a,
                       const struct type *b);

enum declared
{
  DECLARED,
  DECLARED_ALREADY,
  DECLARED_CYCLE,   /* Refused.  */
  DECLARED_DISJOINT /* Refused.  */
};

/* From now on, take SUB to be within SUPER.  That changes answers, so the
 * caller blocks asyncs until it has said so.  */
enum declared type_declare_within (const struct type *sub,
                                   const struct type *super);

#endif
