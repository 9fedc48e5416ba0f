/* What the public functions do with classes and instances.  They go through the
   same Scheme procedures as the macros do.  */

#ifndef GPC_HOST_H
#define GPC_HOST_H

#include "object.h"

/* The procedure NAME of (predicate-classes host run).  */
SCM host_procedure (const char *name);

SCM host_find (const char *module, const char *name);
SCM host_operation (SCM class, const char *name);
SCM host_add_instance (SCM class, SCM predicates, SCM methods);
SCM host_add_specialisation (SCM overload, SCM predicates, SCM procedure);
SCM host_remove_instance (SCM class_or_overload, SCM predicates);
SCM host_instance_of (SCM class, SCM values);
SCM host_smob_type (scm_t_bits tag);

#endif
