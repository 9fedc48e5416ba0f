/* Instances, and the specialisations of overloads.

   A method takes the caller's scope before its arguments, except in an
   overload.  The SITE is a constant of the declaration: a vector whose fields
   (predicate-classes internal site) describes.  */

#ifndef GPC_INSTANCE_H
#define GPC_INSTANCE_H

#include "tables/layer.h"
#include "types/type.h"

struct spec;

#define PREDICATE_LIMIT 0xffff

struct instance
{
  /* BELOW is what the instance's scope extends: NULL at top level.  */
  struct layer layer;
  SCM site;
  uint64_t serial : 45; /* Its age in its table.  */
  uint64_t type_count : 16;
  uint64_t takes_rest : 1;
  uint64_t has_requires : 1;
  uint64_t is_claimed : 1; /* Declared, or about to be.  */
  /* The types, the methods in the site's order, and maybe a list of required
     classes.  In a table the types are descriptions; in a lone instance they
     are results of quick_type.  */
  SCM parts[];
};

enum
{
  SITE_METHOD_NAMES,
  SITE_REST,
  SITE_TEXTS,
  SITE_MODULE,
  SITE_FIELDS_USED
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

/* The type for class variable or overload position VARIABLE.  */
const struct type *instance_type (const struct instance *instance,
                                  size_t variable);

/* Replace the quick types with descriptions, which mean the same.  */
void instance_describe_types (struct instance *instance);

/* A string that is equal for predicates written alike, or #f.  */
SCM site_text (SCM site, size_t variable);

SCM checked_site (SCM site, const char *who);

/* The method that the declaration gave for the operation NAME, or #f.  */
SCM instance_given_method (const struct instance *instance, SCM name);

/* That method or else the default, or #f if there is neither.  */
SCM instance_method (struct instance *instance, const struct spec *spec);

SCM instance_requires (const struct instance *instance);

/* Whether an overload's specialisation takes COUNT arguments.  */
static inline bool
instance_takes (const struct instance *instance, size_t count)
{
  return count == instance->type_count
         || (instance->takes_rest && count > instance->type_count);
}

void init_instance (void);
void define_instance_primitives (void);

#endif
