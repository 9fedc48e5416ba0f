/* Finding the end of the stack.  */

#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include "types/stack.h"

#include "object.h"

#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

/* What the collector, and raising an error, may need below our frames.  */
#define RESERVE ((uintptr_t)56 * 1024)

/* Where a stack's size cannot be asked for, it is taken to have this much below
   the first deep walk.  */
#define ASSUMED_ROOM ((uintptr_t)384 * 1024)

#ifdef __linux__
#include <sys/syscall.h>

static uintptr_t
lowest_address (uintptr_t here)
{
  pthread_attr_t attributes;
  void *lowest = NULL;
  size_t size = 0;
  if (pthread_getattr_np (pthread_self (), &attributes) != 0)
    return here - ASSUMED_ROOM;
  pthread_attr_getstack (&attributes, &lowest, &size);
  pthread_attr_destroy (&attributes);

  /* Of the first thread, musl only counts what has been used so far.  */
  struct rlimit limit;
  if (syscall (SYS_gettid) != getpid () || getrlimit (RLIMIT_STACK, &limit) != 0
      || limit.rlim_cur / 2 <= size)
    return (uintptr_t)lowest;
  const uintptr_t highest = (uintptr_t)lowest + size;
  return limit.rlim_cur < highest ? highest - limit.rlim_cur / 2 : 1;
}
#else
static uintptr_t
lowest_address (uintptr_t here)
{
  return here - ASSUMED_ROOM;
}
#endif

void
check_stack_room (void)
{
  static _Thread_local uintptr_t lowest;
  const uintptr_t here = (uintptr_t)__builtin_frame_address (0);
  if (!lowest)
    lowest = lowest_address (here);
  /* Not by `refuse', which may have a module to load.  */
  if (here - lowest < RESERVE)
    scm_error (scm_from_utf8_symbol ("out-of-range"), "predicate-classes",
               "type too deep for the stack of this thread; give the thread a "
               "larger one",
               SCM_EOL, SCM_BOOL_F);
}
