/* Instances, and the specialisations of overloads.

   A method takes the caller's scope before its arguments, except in an
   overload.  The SITE is a constant of the declaration: a vector whose fields
   (predicate-classes kernel run site) describes.  */

#ifndef GPC_INSTANCE_H
#define GPC_INSTANCE_H

#include "tables/layer.h"
#include "types/type.h"

#define PREDICATE_LIMIT 0xffff

/* The gap between serials leaves room for what a reload puts in between.  */
#define SERIAL_STEP 256

struct instance
{
  /* BELOW is what the instance's scope extends: NULL at top level.  */
  struct layer layer;
  SCM site;
  uint64_t serial : 41; /* Its place in its table; see SERIAL_STEP.  */
  uint64_t type_count : 16;
  uint64_t takes_rest : 1; /* Or optional or keyword arguments.  */
  uint64_t types_rest : 1; /* The last type is that of the rest arguments.  */
  uint64_t has_requires : 1;
  uint64_t is_claimed : 1; /* Declared, or about to be.  */
  uint64_t is_generic : 1; /* Its types are a pattern.  */
  uint64_t is_matched : 1; /* Made from a generic one by `with-instance'.  */
  uint64_t is_double : 1;
  /* The types, the methods in the site's order, maybe a list of required
     classes, and maybe its `instance_source'.  In a table the types are
     descriptions; in a lone instance they are results of quick_type.  */
  SCM parts[];
};

enum
{
  SITE_METHOD_NAMES,
  /* #f; #t for any further arguments; or (N . TYPED?) for N optional ones, and
     if TYPED? any number after them that have the last type.  */
  SITE_REST,
  SITE_TEXTS,
  SITE_MODULE,
  SITE_FIELDS_USED,
  SITE_FILE = 5, /* A site need not have these.  */
  SITE_LINE
};

INTERNAL scm_t_bits instance_tag;

static inline bool
is_lone_instance (const struct layer *layer)
{
  return layer->tag == instance_tag;
}

static inline struct instance *
checked_instance (SCM object, const char *who)
{
  return checked_smob (object, instance_tag, who, "an instance");
}

static inline SCM
site_method_names (SCM site)
{
  return SCM_SIMPLE_VECTOR_REF (site, SITE_METHOD_NAMES);
}

static inline size_t
site_method_count (SCM site)
{
  return SCM_SIMPLE_VECTOR_LENGTH (site_method_names (site));
}

static inline size_t
site_predicate_count (SCM site)
{
  return SCM_SIMPLE_VECTOR_LENGTH (SCM_SIMPLE_VECTOR_REF (site, SITE_TEXTS));
}

/* A symbol, or #f.  */
static inline SCM
site_module (SCM site)
{
  return SCM_SIMPLE_VECTOR_REF (site, SITE_MODULE);
}

static inline SCM
site_rest (SCM site)
{
  return SCM_SIMPLE_VECTOR_REF (site, SITE_REST);
}

/* How many arguments a specialisation requires.  */
static inline size_t
instance_required (const struct instance *instance)
{
  return (size_t)instance->type_count - instance->types_rest;
}

/* How many positions it takes to tell all that it tests and accepts.  */
size_t instance_width (const struct instance *instance);

#define NO_PREDICATE SIZE_MAX

/* Which predicate is for class variable or overload position VARIABLE.  */
size_t instance_predicate_at (const struct instance *instance, size_t variable);

/* The type of that predicate, which may be NO_PREDICATE.  */
const struct type *instance_predicate_type (const struct instance *instance,
                                            size_t predicate);

/* The type for class variable or overload position VARIABLE, as calls test it:
   a type variable counts as its bound.  */
const struct type *instance_type (const struct instance *instance,
                                  size_t variable);

/* Replace the quick types with descriptions, which mean the same.  */
void instance_describe_types (struct instance *instance);

/* A string that is equal for predicates written alike, or #f.  */
SCM site_text (SCM site, size_t variable);

static inline SCM
checked_site (SCM site, const char *who)
{
  if (SCM_UNLIKELY (
          !SCM_I_IS_VECTOR (site)
          || SCM_SIMPLE_VECTOR_LENGTH (site) < SITE_FIELDS_USED
          || !SCM_I_IS_VECTOR (site_method_names (site))
          || !SCM_I_IS_VECTOR (SCM_SIMPLE_VECTOR_REF (site, SITE_TEXTS))))
    wrong_type (who, "a declaration's site", site);
  return site;
}

/* The method that the declaration gave for the operation NAME, or #f.  */
static inline SCM
instance_given_method (const struct instance *instance, SCM name)
{
  SCM names = site_method_names (instance->site);
  for (size_t i = 0; i < SCM_SIMPLE_VECTOR_LENGTH (names); i++)
    if (scm_is_eq (SCM_SIMPLE_VECTOR_REF (names, i), name))
      return instance->parts[instance->type_count + i];
  return SCM_BOOL_F;
}

/* Whether INSTANCE gives a method for each operation that OTHER does.  */
bool instance_gives_all_of (const struct instance *instance,
                            const struct instance *other);

SCM instance_requires (const struct instance *instance);

/* Of a generic instance, what makes its methods for the types that it is
   matched with; of a matched one, that generic instance.  */
SCM instance_source (const struct instance *instance);

/* The generic instance that INSTANCE was matched from, or else itself.  */
static inline const struct instance *
instance_origin (const struct instance *instance)
{
  return instance->is_matched ? from_scm (instance_source (instance))
                              : instance;
}

/* Whether an overload's specialisation takes COUNT arguments.  */
bool instance_takes (const struct instance *instance, size_t count);

void init_instance (void);
void define_instance_primitives (void);

#endif
