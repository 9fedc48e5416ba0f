/* What every part of the core needs from Guile: memory, SMOBs, primitives,
   errors, and the few calls into the Scheme layer.

   Each of our SMOBs is one block from the collector whose first word is the
   SMOB tag.  The collector scans the block, so there are no mark or free
   functions, and a pointer to the struct is the SCM.  */

#ifndef GPC_OBJECT_H
#define GPC_OBJECT_H

#include <libguile.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof (array) / sizeof (array)[0])
#define NOINLINE __attribute__ ((noinline))
#define ALWAYS_INLINE inline __attribute__ ((always_inline))

/* Spares a variable that calls read the detour through the offset table.  */
#define INTERNAL extern __attribute__ ((visibility ("hidden")))

/* For tests: with GPC_COLLECT_OFTEN defined, the collector runs in the middle
   of our functions, where a pointer that it cannot see would do harm.  */
#ifdef GPC_COLLECT_OFTEN
void collect_often (void);
#else
#define collect_often() ((void)0)
#endif

/* Zeroed memory that the collector scans and frees.  */
static inline void *
allocate (size_t bytes)
{
  collect_often ();
  return scm_gc_malloc (bytes, "predicate-classes");
}

static inline void *
allocate_smob (scm_t_bits tag, size_t bytes)
{
  scm_t_bits *smob = allocate (bytes);
  smob[0] = tag;
  return smob;
}

static inline SCM
to_scm (const void *smob)
{
  return SCM_PACK_POINTER (smob);
}

static inline void *
from_scm (SCM smob)
{
  return SCM_UNPACK_POINTER (smob);
}

static inline bool
has_tag (SCM object, scm_t_bits tag)
{
  return SCM_HEAP_OBJECT_P (object) && SCM_CELL_TYPE (object) == tag;
}

/* Fold WORD into HASH.  The high bits of the result are the good ones.  */
static inline uint64_t
mix (uint64_t hash, uint64_t word)
{
  return (hash ^ word) * UINT64_C (0x9e3779b97f4a7c15);
}

/* Define and export a primitive in the current module.  */
void define_primitive (const char *name, int required, int optional,
                       scm_t_subr function);

/* The value of NAME in MODULE, both constant strings.  Guile takes a lock to
   find a module, so each is only looked up once.  */
SCM module_value (const char *module, const char *name);

/* The procedure NAME of the module (predicate-classes MODULE).  None
   that the core calls while dispatching runs users' code.  */
SCM scheme_procedure (const char *module, const char *name);

/* Raise KEY.  In MESSAGE, ~S abbreviates its argument, whatever its size.  */
_Noreturn void refuse (const char *key, const char *who, const char *message,
                       SCM arguments);
_Noreturn void wrong_type (const char *who, const char *expected, SCM object);

static inline void *
checked_smob (SCM object, scm_t_bits tag, const char *who, const char *expected)
{
  if (SCM_UNLIKELY (!has_tag (object, tag)))
    wrong_type (who, expected, object);
  return from_scm (object);
}

size_t checked_length (SCM list, const char *who);
size_t checked_index (SCM number, size_t limit, const char *who);
SCM checked_symbol (SCM object, const char *who);
SCM checked_procedure (SCM object, const char *who);

/* SYMBOL's name, in memory that the collector frees.  */
const char *symbol_to_name (SCM symbol, const char *who);

/* How many of the first LIMIT optional ARGUMENTS were given.  */
static inline size_t
count_given (const SCM *arguments, size_t limit)
{
  size_t count = 0;
  while (count < limit && !SCM_UNBNDP (arguments[count]))
    count++;
  return count;
}

/* Copy LIST to a new array and store its length in *COUNT.  */
SCM *list_to_array (SCM list, size_t *count, const char *who);

/* See tables/publish.h.  Read the epoch before reading what it guards.  */
INTERNAL _Atomic uintptr_t global_epoch;

static inline uintptr_t
current_epoch (void)
{
  return atomic_load_explicit (&global_epoch, memory_order_acquire);
}

#endif
