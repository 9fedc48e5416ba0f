/* Instances.  */

#include "tables/instance.h"

#include "tables/class.h"
#include "tables/scope.h"
#include "types/known.h"
#include "types/record.h"

scm_t_bits instance_tag;

static SCM
method_names (SCM site)
{
  return SCM_SIMPLE_VECTOR_REF (site, SITE_METHOD_NAMES);
}

static size_t
method_count (SCM site)
{
  return SCM_SIMPLE_VECTOR_LENGTH (method_names (site));
}

static size_t
predicate_count (SCM site)
{
  return SCM_SIMPLE_VECTOR_LENGTH (SCM_SIMPLE_VECTOR_REF (site, SITE_TEXTS));
}

SCM
checked_site (SCM site, const char *who)
{
  if (SCM_UNLIKELY (
          !SCM_I_IS_VECTOR (site)
          || SCM_SIMPLE_VECTOR_LENGTH (site) < SITE_FIELDS_USED
          || !SCM_I_IS_VECTOR (method_names (site))
          || !SCM_I_IS_VECTOR (SCM_SIMPLE_VECTOR_REF (site, SITE_TEXTS))))
    wrong_type (who, "a declaration's site", site);
  return site;
}

SCM
site_text (SCM site, size_t variable)
{
  if (variable >= predicate_count (site))
    return SCM_BOOL_F;
  SCM text = SCM_SIMPLE_VECTOR_REF (SCM_SIMPLE_VECTOR_REF (site, SITE_TEXTS),
                                    variable);
  return scm_is_string (text) ? text : SCM_BOOL_F;
}

const struct type *
instance_type (const struct instance *instance, size_t variable)
{
  if (variable >= instance->type_count)
    return anything_type;
  SCM type = instance->parts[variable];
  return is_type (type) ? from_scm (type) : type_of (type, "let-instance");
}

void
instance_describe_types (struct instance *instance)
{
  /* A thread that reads a part meanwhile can use either form of it.  */
  for (size_t i = 0; i < instance->type_count; i++)
    if (!is_type (instance->parts[i]))
      __atomic_store_n (&instance->parts[i],
                        to_scm (instance_type (instance, i)), __ATOMIC_RELEASE);
}

SCM
instance_given_method (const struct instance *instance, SCM name)
{
  SCM names = method_names (instance->site);
  for (size_t i = 0; i < SCM_SIMPLE_VECTOR_LENGTH (names); i++)
    if (scm_is_eq (SCM_SIMPLE_VECTOR_REF (names, i), name))
      return instance->parts[instance->type_count + i];
  return SCM_BOOL_F;
}

/* A default is made for each instance, since `next-instance' in it must know
   where to go on from.  The maker only returns a closure.  */
static SCM
default_method (struct instance *instance, SCM maker)
{
  for (const struct memo *memo = layer_memos (&instance->layer); memo;
       memo = memo->next)
    if (scm_is_eq (memo->key, maker))
      return memo->value;
  SCM method = scm_call_1 (maker, to_scm (instance));
  layer_remember (&instance->layer, maker, method);
  return method;
}

SCM
instance_method (struct instance *instance, const struct spec *spec)
{
  if (spec->role == SPEC_MEMBERSHIP)
    return SCM_BOOL_T;
  SCM method = instance_given_method (instance, spec->operation->name);
  if (scm_is_true (method) || scm_is_false (spec->default_maker))
    return method;
  return default_method (instance, spec->default_maker);
}

SCM
instance_requires (const struct instance *instance)
{
  return instance->has_requires
             ? instance
                   ->parts[instance->type_count + method_count (instance->site)]
             : SCM_EOL;
}

static _Noreturn void
wrong_predicate_count (const struct class *class, size_t count, const char *who)
{
  if (count > PREDICATE_LIMIT)
    refuse ("out-of-range", who, "too many predicates: the limit is ~A",
            scm_list_1 (scm_from_int (PREDICATE_LIMIT)));
  refuse ("wrong-number-of-args", who,
          "class ~A now takes ~A predicate(s), not ~A; compile this code again",
          scm_list_3 (class->name, scm_from_size_t (class->variable_count),
                      scm_from_size_t (count)));
}

/* PARTS are the predicates, then the methods.  */
static inline struct instance *
make_instance (struct class *class, struct layer *below, SCM site, SCM requires,
               const SCM *parts, size_t count, const char *who)
{
  const size_t type_count = predicate_count (checked_site (site, who));
  if (SCM_UNLIKELY (class->is_overload ? type_count > PREDICATE_LIMIT
                                       : type_count != class->variable_count))
    wrong_predicate_count (class, type_count, who);
  if (SCM_UNLIKELY (count != type_count + method_count (site)))
    wrong_type (who, "a site that lists these predicates and methods", site);

  const bool has_requires = scm_is_pair (requires);
  struct instance *instance = allocate_smob (
      instance_tag, sizeof *instance + (count + has_requires) * sizeof (SCM));
  instance->layer.class = class;
  instance->layer.below = below;
  instance->site = site;
  instance->type_count = type_count;
  instance->takes_rest
      = class->is_overload
        && scm_is_true (SCM_SIMPLE_VECTOR_REF (site, SITE_REST));
  instance->has_requires = has_requires;
  for (size_t i = 0; i < count; i++)
    instance->parts[i] = i < type_count ? quick_type (parts[i], who)
                                        : checked_procedure (parts[i], who);
  if (has_requires)
    instance->parts[count] = requires;
  return instance;
}

static struct instance *
make_instance_from_lists (struct class *class, struct layer *below, SCM site,
                          SCM requires, SCM parts, const char *who)
{
  size_t count = 0;
  const SCM *array = list_to_array (parts, &count, who);
  checked_length (requires, who);
  for (SCM rest = requires; scm_is_pair (rest); rest = SCM_CDR (rest))
    checked_class (SCM_CAR (rest), who);
  return make_instance (class, below, site, scm_list_copy (requires), array,
                        count, who);
}

/* Primitives.  */

/* An instance that no table holds yet.  */
static SCM
make_instance_primitive (SCM class, SCM site, SCM requires, SCM parts, SCM who)
{
  const char *name = symbol_to_name (who, "%make-instance");
  struct instance *instance = make_instance_from_lists (
      checked_class (class, name), NULL, site, requires, parts, name);
  instance_describe_types (instance);
  return to_scm (instance);
}

/* A `let-instance' whose methods and predicates capture no variable makes an
   equal instance each time, so the class keeps the latest few.  */

static bool
is_closed (SCM part)
{
  return SCM_PROGRAM_P (part) ? SCM_PROGRAM_NUM_FREE_VARIABLES (part) == 0
                              : is_record_type (part) || is_type (part);
}

static inline bool
has_parts (const struct instance *instance, const SCM *parts, size_t count)
{
  if (count != instance->type_count + method_count (instance->site))
    return false;
  for (size_t i = 0; i < count; i++)
    if (!scm_is_eq (instance->parts[i], parts[i])
        && (i >= instance->type_count
            || !scm_is_eq (instance->parts[i],
                           quick_type (parts[i], "let-instance"))))
      return false;
  return true;
}

static SCM
local_instance (SCM scope, SCM object, SCM site, SCM a, SCM b, SCM c, SCM d,
                SCM e, SCM f, SCM g)
{
  const char *const who = "let-instance";
  const SCM parts[] = { a, b, c, d, e, f, g };
  const size_t count = count_given (parts, COUNT_OF (parts));
  struct class *class = checked_class (object, who);
  struct layer *below = scope_layer (scope, class, who);

  _Atomic (struct instance *) *kept
      = &class->reusable[(mix (0, SCM_UNPACK (site)) >> 32) % REUSABLE_COUNT];
  struct instance *instance = atomic_load_explicit (kept, memory_order_acquire);
  if (instance && scm_is_eq (instance->site, site)
      && instance->layer.below == below && has_parts (instance, parts, count))
    return to_scm (instance);

  instance = make_instance (class, below, site, SCM_EOL, parts, count, who);
  instance->is_claimed = true;
  bool keep = !below->below;
  for (size_t i = count; keep && i-- > 0;)
    keep = is_closed (instance->parts[i]);
  if (keep)
    atomic_store_explicit (kept, instance, memory_order_release);
  return to_scm (instance);
}

static SCM
local_instance_from_lists (SCM scope, SCM class, SCM site, SCM requires,
                           SCM parts)
{
  const char *const who = "let-instance";
  struct class *owner = checked_class (class, who);
  return to_scm (make_instance_from_lists (
      owner, scope_layer (scope, owner, who), site, requires, parts, who));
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
    types = scm_cons (to_scm (instance_type (instance, i)), types);
  return types;
}

static int
print_instance (SCM instance, SCM port, scm_print_state *state SCM_UNUSED)
{
  scm_call_2 (scheme_procedure ("report describe", "print-instance"), instance,
              port);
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
  define_primitive ("%make-instance", 5, 0, make_instance_primitive);
  define_primitive ("%local-instance", 3, 7, local_instance);
  define_primitive ("%local-instance/list", 5, 0, local_instance_from_lists);
  define_primitive ("%instance-site", 1, 0, instance_site);
  define_primitive ("%instance-class", 1, 0, instance_class);
  define_primitive ("%instance-types", 1, 0, instance_types);
}
