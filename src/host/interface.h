/* What a core offers to every copy of the library in the process.  */

#ifndef GPC_INTERFACE_H
#define GPC_INTERFACE_H

#include "predicate-classes.h"

#include <stdbool.h>

/* One member for each public function, all to be called in Guile mode.  Copies
   of other releases read this, so add members only at the end.  */
struct interface
{
  size_t size;
  SCM (*find) (const char *, const char *);
  SCM (*operation) (SCM, const char *);
  SCM (*add_instance) (SCM, SCM, SCM);
  SCM (*add_specialisation) (SCM, SCM, SCM);
  SCM (*remove_instance) (SCM, SCM);
  SCM (*instance_of) (SCM, SCM);
  SCM (*smob_type) (scm_t_bits);
  SCM (*make_procedure) (const char *, gpc_t_function, const char *, SCM);
  SCM (*make_predicate) (const char *, gpc_t_function, const char *, SCM);
  gpc_t_function (*make_function_pointer) (SCM, const char *, SCM,
                                           gpc_t_handler, void *);
  bool (*release_function_pointer) (gpc_t_function);
};

/* That of the copy whose primitives MODULE has, or NULL.  */
const struct interface *interface_in_module (SCM module);

/* Define this copy's in the current module.  */
void define_interface (void);

#endif
