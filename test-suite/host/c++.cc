// The public header must be C++ too, and its functions must link.

#include <predicate-classes.h>

static void *
run (void *)
{
  return SCM_UNPACK_POINTER (gpc_c_find ("predicate-classes prelude", "Eq"));
}

int
main ()
{
  return scm_with_guile (run, nullptr) ? 0 : 1;
}
