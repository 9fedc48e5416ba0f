/* Instances.  */

#include "tables/instance.h"

#include "types/known.h"

scm_t_bits instance_tag;

SCM
site_text (SCM site, size_t variable)
{
  if (variable >= site_predicate_count (site))
    return SCM_BOOL_F;
  SCM text = SCM_SIMPLE_VECTOR_REF (SCM_SIMPLE_VECTOR_REF (site, SITE_TEXTS),
                                    variable);
  return scm_is_string (text) ? text : SCM_BOOL_F;
}

static size_t
optional_count (const struct instance *instance)
{
  SCM rest = site_rest (instance->site);
  return instance->takes_rest && scm_is_pair (rest)
             ? scm_to_uint16 (SCM_CAR (rest))
             : 0;
}

size_t
instance_width (const struct instance *instance)
{
  return instance->type_count + optional_count (instance);
}

bool
instance_takes (const struct instance *instance, size_t count)
{
  if (!instance->takes_rest || count < instance_required (instance))
    return count == instance_required (instance);
  return instance->types_rest || !scm_is_pair (site_rest (instance->site))
         || count <= instance_width (instance);
}

size_t
instance_predicate_at (const struct instance *instance, size_t variable)
{
  if (variable < instance_required (instance))
    return variable;
  return instance->types_rest && variable >= instance_width (instance) - 1
             ? instance_required (instance)
             : NO_PREDICATE;
}

const struct type *
instance_predicate_type (const struct instance *instance, size_t predicate)
{
  if (predicate == NO_PREDICATE)
    return anything_type;
  SCM type = instance->parts[predicate];
  return is_type (type) ? from_scm (type)
                        : describe_predicate (type, "let-instance");
}

const struct type *
instance_type (const struct instance *instance, size_t variable)
{
  return type_bound (instance_predicate_type (
      instance, instance_predicate_at (instance, variable)));
}

void
instance_describe_types (struct instance *instance)
{
  /* A thread that reads a part meanwhile can use either form of it.  */
  for (size_t i = 0; i < instance->type_count; i++)
    if (!is_type (instance->parts[i]))
      __atomic_store_n (&instance->parts[i],
                        to_scm (instance_predicate_type (instance, i)),
                        __ATOMIC_RELEASE);
}

bool
instance_gives_all_of (const struct instance *instance,
                       const struct instance *other)
{
  SCM names = site_method_names (other->site);
  for (size_t i = 0; i < SCM_SIMPLE_VECTOR_LENGTH (names); i++)
    if (scm_is_false (
            instance_given_method (instance, SCM_SIMPLE_VECTOR_REF (names, i))))
      return false;
  return true;
}

SCM
instance_requires (const struct instance *instance)
{
  return instance->has_requires
             ? instance->parts[instance->type_count
                               + site_method_count (instance->site)]
             : SCM_EOL;
}

SCM
instance_source (const struct instance *instance)
{
  return instance->is_generic || instance->is_matched
             ? instance->parts[instance->type_count
                               + site_method_count (instance->site)
                               + instance->has_requires]
             : SCM_BOOL_F;
}

/* Primitives.  */

static SCM
instance_matched_p (SCM instance)
{
  return scm_from_bool (
      checked_instance (instance, "%instance-matched?")->is_matched);
}

static SCM
instance_double_p (SCM instance)
{
  return scm_from_bool (
      checked_instance (instance, "%instance-double?")->is_double);
}

static SCM
instance_site (SCM instance)
{
  return checked_instance (instance, "%instance-site")->site;
}

static SCM
instance_class (SCM instance)
{
  return to_scm (checked_instance (instance, "%instance-class")->layer.class);
}

static SCM
instance_types (SCM object)
{
  const struct instance *instance
      = checked_instance (object, "%instance-types");
  SCM types = SCM_EOL;
  for (size_t i = instance->type_count; i-- > 0;)
    types = scm_cons (to_scm (instance_predicate_type (instance, i)), types);
  return types;
}

/* The index of the predicate for VARIABLE, or #f.  */
static SCM
instance_predicate_index (SCM instance, SCM variable)
{
  const char *const who = "%instance-predicate-index";
  const size_t index
      = instance_predicate_at (checked_instance (instance, who),
                               checked_index (variable, SIZE_MAX, who));
  return index == NO_PREDICATE ? SCM_BOOL_F : scm_from_size_t (index);
}

static SCM
instance_takes_p (SCM instance, SCM count)
{
  const char *const who = "%instance-takes?";
  return scm_from_bool (instance_takes (checked_instance (instance, who),
                                        checked_index (count, SIZE_MAX, who)));
}

static int
print_instance (SCM instance, SCM port, scm_print_state *state SCM_UNUSED)
{
  scm_call_2 (scheme_procedure ("kernel messages describe", "print-instance"),
              instance, port);
  return 1;
}

void
init_instance (void)
{
  instance_tag = scm_make_smob_type ("instance", 0);
  scm_set_smob_print (instance_tag, print_instance);
}

void
define_instance_primitives (void)
{
  define_primitive ("%instance-predicate-index", 2, 0,
                    instance_predicate_index);
  define_primitive ("%instance-takes?", 2, 0, instance_takes_p);
  define_primitive ("%instance-matched?", 1, 0, instance_matched_p);
  define_primitive ("%instance-double?", 1, 0, instance_double_p);
  define_primitive ("%instance-site", 1, 0, instance_site);
  define_primitive ("%instance-class", 1, 0, instance_class);
  define_primitive ("%instance-types", 1, 0, instance_types);
}
