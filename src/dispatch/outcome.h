/* Outcomes: how a call ends.  Scheme reads them, so they are pairs:

     (method . instance)   this method is called;
     (fallback . #f)       the operation's fallback is called;
     (#f . why)            the call fails: WHY is a symbol, or the rivals of an
                           ambiguity.  */

#ifndef GPC_OUTCOME_H
#define GPC_OUTCOME_H

#include "tables/class.h"

enum failure
{
  FAILURE_NO_INSTANCE,
  FAILURE_TOO_FEW_ARGUMENTS,
  FAILURE_OPERATION_GONE,
  FAILURE_METHOD_MISSING,
  FAILURE_COUNT
};

SCM failure_outcome (enum failure failure);
SCM chosen_outcome (struct instance *instance, const struct spec *spec);

/* The outcome when no instance accepts the call from AFTER on, which may be
   NULL.  */
SCM unmatched_outcome (const struct spec *spec, const struct instance *after);

void init_outcome (void);

#endif
