/* Patterns: types that mention variables.  The variables of a declaration are
   numbered by their first mention, so their names do not matter.  */

#ifndef GPC_PATTERN_H
#define GPC_PATTERN_H

#include "types/type.h"

#define VARIABLE_LIMIT 0x10000

/* What several patterns have been matched with so far.  */
struct match
{
  struct proof *proof;
  /* Where a pattern has no variable, a subtype will do; else only that type. */
  bool by_subtype;
  /* How often a type may be unfolded at one place, to get a pattern's shape. */
  unsigned unfoldings;
  SCM bindings; /* An alist from numbers to types.  */
};

#define NEW_MATCH(by_subtype, unfoldings)                                      \
  (&(struct match){ NEW_PROOF, (by_subtype), (unfoldings), SCM_EOL })

/* Whether TYPE has the shape of PATTERN and gives each variable one type,
   within its bound.  After a failure MATCH is of no use.  */
bool type_match (struct match *match, const struct type *pattern,
                 const struct type *type);

#endif
