/* Usage: small-stack EXPRESSION

   Evaluates EXPRESSION, and calls the resulting thunk on a thread whose stack
   is as small as musl makes them.  */

#include <libguile.h>
#include <pthread.h>
#include <stdlib.h>

#define STACK_SIZE ((size_t)128 * 1024)

static void *
evaluate (void *expression)
{
  return SCM_UNPACK_POINTER (
      scm_gc_protect_object (scm_c_eval_string (expression)));
}

static void *
call (void *thunk)
{
  scm_call_0 (SCM_PACK_POINTER (thunk));
  return thunk;
}

static void *
call_in_guile (void *thunk)
{
  return scm_with_guile (call, thunk);
}

int
main (int argc, char **argv)
{
  void *thunk = argc == 2 ? scm_with_guile (evaluate, argv[1]) : NULL;
  void *result = NULL;
  pthread_attr_t attributes;
  pthread_t thread;
  if (thunk && pthread_attr_init (&attributes) == 0
      && pthread_attr_setstacksize (&attributes, STACK_SIZE) == 0
      && pthread_create (&thread, &attributes, call_in_guile, thunk) == 0)
    pthread_join (thread, &result);
  return result ? EXIT_SUCCESS : EXIT_FAILURE;
}
