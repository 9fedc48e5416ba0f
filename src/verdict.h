/* What a value's key alone says about its having a type.  */

#ifndef GPC_VERDICT_H
#define GPC_VERDICT_H

#include "type.h"

enum verdict
{
  VERDICT_NO,
  VERDICT_YES,
  /* The value must be tested, unless the answer turns out not to matter.  */
  VERDICT_TEST,
  /* The test runs users' code, so a plain search would be seen to run it.  */
  VERDICT_RUN
};

enum verdict type_verdict (const struct type *type, value_key key);

/* The same for a result of quick_type.  */
enum verdict quick_verdict (SCM type, value_key key);

#endif
