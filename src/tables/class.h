/* Classes and their operations.  An overload is a class too: it has one
   operation, and a class variable for each argument.

   All that can change about a class hangs from one pointer, to its current
   table.  A change builds a new table and swaps the pointer, or tries again if
   another thread was first.  So a call takes no lock, and an escape at any
   point leaves the class as it was.  */

#ifndef GPC_CLASS_H
#define GPC_CLASS_H

#include "tables/table.h"

#define REUSABLE_COUNT 8

struct class
{
  scm_t_bits tag;
  _Atomic (struct table *) table;
  SCM name;
  size_t variable_count;
  bool is_overload;
  _Atomic (const struct ancestry *) ancestry;
  /* For publish.c: what to wipe, and whether there ever was anything.  */
  const struct left_note *notes;
  _Atomic bool is_noted;
  SCM before_instances; /* A thunk to call before one is first made; or #f.  */
  SCM doubles;          /* A fluid; see doubles.h.  */
  _Atomic bool had_doubles, is_ready_for_doubles;
  _Atomic (void *) snapshot; /* The last `class_snapshot', or NULL.  */
  /* Local instances to use again (instantiate.c), or NULL.  */
  _Atomic (struct instance *) reusable[REUSABLE_COUNT];
};

/* What compiled code holds.  It outlives redefinitions of its class.  */
struct operation
{
  scm_t_bits tag;
  struct class *class;
  SCM name;
  size_t index; /* Of its spec, in every definition from its first on.  */
  /* Makes what is called in place of a method when Scheme has tests to run or
     an error to raise, from the plan or from #f.  DRIVER is that for #f.  */
  SCM make_driver, driver;
  SCM procedure; /* The overload or late operation that users call; or #f.  */
  /* The way in for around methods and the debugger: #f, or a pair of what every
     call goes to and the Scheme layer's notes.  */
  SCM hook;
  /* Notes (publish.h); see dispatch/shortcut.h.  The second one is for the
     calls that have been through the hook.  */
  SCM shortcuts[2];
  _Atomic (const struct probe *) probes; /* See dispatch/probe.h.  */
};

enum spec_role
{
  SPEC_OPERATION,
  SPEC_OVERLOAD,
  SPEC_MEMBERSHIP, /* What `instance-of?' asks.  */
  SPEC_GONE        /* An earlier definition had the operation.  */
};

#define UNMARKED SIZE_MAX

/* An operation as one definition of its class has it.  */
struct spec
{
  struct operation *operation;
  enum spec_role role;
  bool ranked;
  bool is_minimal;   /* It is in one of the sets of #:minimal.  */
  SCM default_maker; /* From an instance to its method; or #f.  */
  /* What is done last, if no instance takes a call; or #f.  Of a class, it gets
     the instance that the call goes on from, or #f, and returns a method.  */
  SCM fallback;
  size_t arity;
  size_t variables[]; /* For each position, or UNMARKED.  */
};

struct superclass
{
  struct class *class;
  const size_t *variables; /* Ours, for each of its own.  */
};

#define MEMBERSHIP_INDEX 0

struct definition
{
  const struct spec *const *specs;
  size_t spec_count;
  const struct superclass *supers;
  size_t super_count;
  bool ranked;
  bool late;    /* Calls only ever see the current table.  */
  bool partial; /* An instance only replaces one that gives no more.  */
  SCM operation_names;
  SCM minimal; /* A list of lists of operation names.  */
  SCM notes;   /* The Scheme layer's own.  */
};

/* A class and all that it extends, each once, as of an epoch.  */
struct ancestry
{
  uintptr_t epoch;
  size_t count;
  struct class *classes[];
};

INTERNAL scm_t_bits class_tag, operation_tag;

static inline struct class *
checked_class (SCM object, const char *who)
{
  return checked_smob (object, class_tag, who, "a predicate class");
}

static inline struct operation *
checked_operation (SCM object, const char *who)
{
  return checked_smob (object, operation_tag, who, "a class operation");
}

static inline struct table *
class_table (const struct class *class)
{
  return atomic_load_explicit (&class->table, memory_order_acquire);
}

static inline const struct definition *
class_definition (const struct class *class)
{
  return class_table (class)->definition;
}

static inline SCM
operation_hook (const struct operation *operation)
{
  return __atomic_load_n (&operation->hook, __ATOMIC_ACQUIRE);
}

static inline const struct spec *
operation_spec (const struct operation *operation)
{
  return class_definition (operation->class)->specs[operation->index];
}

/* The class variable that marks POSITION, or UNMARKED.  */
static inline size_t
spec_variable (const struct spec *spec, size_t position)
{
  if (spec->role == SPEC_OVERLOAD)
    return position;
  return position < spec->arity ? spec->variables[position] : UNMARKED;
}

static inline bool
spec_marks_any (const struct spec *spec)
{
  for (size_t i = 0; i < spec->arity; i++)
    if (spec->variables[i] != UNMARKED)
      return true;
  return false;
}

/* Whether some operation tests an argument.  */
bool definition_marks_any (const struct definition *definition);

/* The default of SPEC's operation, as a method of INSTANCE; or #f.  */
SCM instance_default (struct instance *instance, const struct spec *spec);

/* The method that INSTANCE gives, or else that; #t for membership.  */
static inline SCM
instance_method (struct instance *instance, const struct spec *spec)
{
  if (SCM_UNLIKELY (spec->role == SPEC_MEMBERSHIP))
    return SCM_BOOL_T;
  SCM method = instance_given_method (instance, spec->operation->name);
  return scm_is_eq (method, SCM_BOOL_F) ? instance_default (instance, spec)
                                        : method;
}

/* The spec of the operation NAME, even one that is gone; else NULL.  */
const struct spec *definition_spec (const struct definition *definition,
                                    SCM name);

const struct ancestry *class_ancestry (struct class *class);

/* Whether CLASS is ANCESTOR or extends it.  */
bool class_extends (struct class *class, const struct class *ancestor);

struct signature checked_signature (const struct class *class, SCM predicates,
                                    SCM site, const char *who);

void init_class (void);
void define_class_primitives (void);

#endif
