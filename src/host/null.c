/* Refusing NULL from a host.  */

#include "host/null.h"

void
refuse_null (const char *what, const char *who)
{
  refuse ("wrong-type-arg", who, "the ~A is NULL",
          scm_list_1 (scm_from_utf8_string (what)));
}

SCM
checked_c_string (const char *text, const char *what, const char *who)
{
  if (!text)
    refuse_null (what, who);
  return scm_from_utf8_string (text);
}

static bool
is_null (SCM value)
{
  return SCM_UNPACK (value) == 0;
}

SCM
checked_scm (SCM value, const char *what, const char *who)
{
  if (is_null (value))
    refuse_null (what, who);
  return value;
}

static bool
entry_has_null (SCM entry)
{
  return is_null (entry)
         || (scm_is_pair (entry)
             && (is_null (SCM_CAR (entry)) || is_null (SCM_CDR (entry))));
}

static SCM
checked_elements (SCM list, bool (*is_bad) (SCM), const char *what,
                  const char *who)
{
  /* SLOW goes at half the pace, so REST meets it if the list is circular.  */
  SCM rest = checked_scm (list, what, who), slow = list;
  for (bool both = false; scm_is_pair (rest); both = !both)
    {
      if (is_bad (SCM_CAR (rest)) || is_null (SCM_CDR (rest)))
        refuse ("wrong-type-arg", who, "the ~A has NULL in it",
                scm_list_1 (scm_from_utf8_string (what)));
      rest = SCM_CDR (rest);
      if (both)
        slow = SCM_CDR (slow);
      if (scm_is_eq (rest, slow))
        break;
    }
  return list;
}

SCM
checked_scm_list (SCM list, const char *what, const char *who)
{
  return checked_elements (list, is_null, what, who);
}

SCM
checked_scm_alist (SCM alist, const char *what, const char *who)
{
  return checked_elements (alist, entry_has_null, what, who);
}
