/* Type descriptions: what the core knows about a predicate.

   A type is immutable, except that a recursive one gets its body once.  Parts
   nest at most TYPE_DEPTH_LIMIT deep, and every cycle passes through a pair, a
   list or a vector.  */

#ifndef GPC_TYPE_H
#define GPC_TYPE_H

#include "types/key.h"
#include "types/proof.h"

#define TYPE_DEPTH_LIMIT 1000

enum type_form
{
  TYPE_UNKNOWN,      /* Only TEST can tell.  */
  TYPE_KINDS,        /* One of Guile's type predicates.  */
  TYPE_RECORD,       /* DATUM is the record type.  */
  TYPE_EXCEPTION,    /* The same, also as part of a compound exception.  */
  TYPE_GOOPS,        /* DATUM is the GOOPS class.  */
  TYPE_SMOB,         /* DATUM is the tag, as an integer.  */
  TYPE_LITERALS,     /* DATUM is (list . table), both of the values.  */
  TYPE_MEMBER,       /* `instance-of'.  DATUM is (class . scope).  */
  TYPE_UNION,        /* Any number of parts.  */
  TYPE_INTERSECTION, /* Any number of parts, tested in order.  */
  TYPE_COMPLEMENT,   /* One part.  */
  TYPE_PAIR,         /* Two parts.  */
  TYPE_LIST,         /* One part.  */
  TYPE_VECTOR,       /* One part.  */
  /* Each of these accepts what its one part does.  */
  TYPE_RECURSIVE, /* The part is NULL until the knot is tied.  */
  TYPE_VARIABLE,  /* The part is its bound, and DATUM its number.  */
  TYPE_PARAMETRIC /* DATUM is (definition argument ...).  */
};

#define FORM(name) (1U << TYPE_##name)

struct type
{
  scm_t_bits tag;
  enum type_form form;
  unsigned depth;
  bool opaque;    /* Testing a value may run users' code, or raise.  */
  bool unsettled; /* A complement inside the recursive type that it denies.  */
  kind_set may;   /* Every value of the type has one of these kinds.  */
  kind_set sure;  /* Every value of these kinds has the type.  */
  uint64_t hash;  /* Equal for types that are the same.  */
  /* The same of just what is known, outside recursive parts.  It tells apart
     parametric types whose arguments look alike.  */
  uint64_t known_hash;
  unsigned forms; /* The FORMs in it, outside recursive parts.  */
  SCM test;       /* The predicate; #f where none is ever needed.  */
  SCM datum;
  SCM predicate; /* What users hold of a type that a former made; else #f.  */
  /* For TYPE_MEMBER, since classes are unknown here: compares two of them.  */
  bool (*within) (const struct type *sub, const struct type *super);
  size_t count;
  const struct type *parts[];
};

struct type_list
{
  const struct type *type;
  const struct type_list *next;
};

INTERNAL scm_t_bits type_tag;
INTERNAL const struct type *anything_type;

static inline bool
is_type (SCM object)
{
  return has_tag (object, type_tag);
}

/* Whether the datum of TYPE is a record type or a GOOPS class.  */
static inline bool
type_names_vtable (const struct type *type)
{
  return type->form == TYPE_RECORD || type->form == TYPE_EXCEPTION
         || type->form == TYPE_GOOPS;
}

static inline bool
type_is_wrapper (const struct type *type)
{
  return type->form >= TYPE_RECURSIVE;
}

/* The bound of a variable, and any other TYPE itself.  */
static inline const struct type *
type_bound (const struct type *type)
{
  return type->form == TYPE_VARIABLE ? type->parts[0] : type;
}

/* The expression of a parametric or recursive type, and any other TYPE itself.
 */
static inline const struct type *
type_unfolded (const struct type *type)
{
  return (type->form == TYPE_PARAMETRIC || type->form == TYPE_RECURSIVE)
                 && type->parts[0]
             ? type->parts[0]
             : type;
}

/* Of a parametric type.  Those that were predicates are descriptions.  */
static inline SCM
type_arguments (const struct type *type)
{
  return SCM_CDR (type->datum);
}

/* A type without parts.  DATUM is its identity.  */
struct type *type_leaf (enum type_form form, SCM datum, SCM test, kind_set may,
                        kind_set sure);

struct type *type_compose (enum type_form form, SCM test,
                           const struct type *const *parts, size_t count);

/* Proper lists of exactly these elements.  */
const struct type *type_tuple (SCM test, const struct type *const *parts,
                               size_t count);

const struct type *type_variable (size_t number, SCM test,
                                  const struct type *bound);
const struct type *type_parametric (SCM definition, SCM arguments, SCM test,
                                    const struct type *body);

typedef bool type_relation (void *context, const struct type *a,
                            const struct type *b);

/* Whether the parametric types A and B have one definition, and arguments that
   are RELATED where they are types; else `equal?', or `eqv?' if they serve as
   literals.  */
bool type_arguments_agree (const struct type *a, const struct type *b,
                           type_relation *related, void *context);

/* Whether A and B are built alike from the same predicates.  */
bool type_same (const struct type *a, const struct type *b);
bool type_same_in (struct proof *proof, const struct type *a,
                   const struct type *b);

const struct type_list *type_push (const struct type *type,
                                   const struct type_list *next);

static inline SCM
type_literals (const struct type *type)
{
  return SCM_CAR (type->datum);
}

bool type_has_literal (const struct type *type, SCM value);

/* The values in the list VALUES.  */
const struct type *type_of_literals (SCM values, SCM test);

/* A recursive type that has no body yet, and how it gets one.  */
struct type *type_recursive (SCM test);
void type_tie (struct type *type, const struct type *body);

/* A list of TYPE and the types that it is made of.  Unless DEEP, only those
   that it reaches without looking inside a value.  */
SCM type_reach (const struct type *type, bool deep);

void init_type (void);

#endif
