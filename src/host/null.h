/* Refusing NULL from a host.  Guile would crash on one, and it is what an SCM
   variable holds that the host has not set yet.  WHAT names the argument.  */

#ifndef GPC_NULL_H
#define GPC_NULL_H

#include "object.h"

_Noreturn void refuse_null (const char *what, const char *who);

/* TEXT as a Scheme string.  */
SCM checked_c_string (const char *text, const char *what, const char *who);

SCM checked_scm (SCM value, const char *what, const char *who);

/* These also look at the elements, and at both halves of an alist's.  They
   leave it to the caller to refuse what is no list.  */
SCM checked_scm_list (SCM list, const char *what, const char *who);
SCM checked_scm_alist (SCM alist, const char *what, const char *who);

#endif
