/* What a value's key alone says about its having a type.  */

#ifndef GPC_VERDICT_H
#define GPC_VERDICT_H

#include "types/record.h"
#include "types/type.h"

enum verdict
{
  VERDICT_NO,
  VERDICT_YES,
  /* The value must be tested, unless the answer turns out not to matter.  */
  VERDICT_TEST,
  /* The test runs users' code, so a plain search would be seen to run it.  */
  VERDICT_RUN
};

/* CAR is the key of the car of a pair, or KEY_IGNORED.  */
enum verdict type_verdict (const struct type *type, value_key key,
                           value_key car);
enum verdict record_verdict (SCM record_type, value_key key);

/* The same for a result of quick_type.  */
static inline enum verdict
quick_verdict (SCM type, value_key key)
{
  if (is_type (type))
    {
      const struct type *known = from_scm (type);
      return !known->opaque && !(key_kinds (key) & ~known->sure)
                 ? VERDICT_YES
                 : type_verdict (known, key, KEY_IGNORED);
    }
  if (key == SCM_UNPACK (type) + scm_tc3_struct)
    return VERDICT_YES;
  return is_record_type (type) ? record_verdict (type, key) : VERDICT_RUN;
}

#endif
