/* Making instances.  */

#include "tables/instantiate.h"

#include "tables/scope.h"
#include "types/known.h"
#include "types/record.h"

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

static void
set_rest (struct instance *instance, const char *who)
{
  SCM rest = site_rest (instance->site);
  instance->takes_rest = scm_is_true (rest);
  if (!scm_is_pair (rest))
    return;
  checked_index (SCM_CAR (rest), PREDICATE_LIMIT + 1, who);
  instance->types_rest
      = scm_is_true (SCM_CDR (rest)) && instance->type_count > 0;
}

static NOINLINE void
prepare_for_instances (struct class *class, SCM thunk)
{
  scm_call_0 (thunk);
  __atomic_store_n (&class->before_instances, SCM_BOOL_F, __ATOMIC_RELEASE);
}

/* PARTS are the predicates, then the methods.  SOURCE may be #f.  */
static ALWAYS_INLINE struct instance *
make_instance (struct class *class, struct layer *below, SCM site, SCM requires,
               SCM source, const SCM *parts, size_t count, const char *who)
{
  const size_t type_count = site_predicate_count (checked_site (site, who));
  if (SCM_UNLIKELY (class->is_overload ? type_count > PREDICATE_LIMIT
                                       : type_count != class->variable_count))
    wrong_predicate_count (class, type_count, who);
  if (SCM_UNLIKELY (count != type_count + site_method_count (site)))
    wrong_type (who, "a site that lists these predicates and methods", site);

  SCM thunk = __atomic_load_n (&class->before_instances, __ATOMIC_ACQUIRE);
  if (SCM_UNLIKELY (!scm_is_eq (thunk, SCM_BOOL_F)))
    prepare_for_instances (class, thunk);

  const bool has_requires = scm_is_pair (requires);
  const bool has_source = scm_is_true (source);
  struct instance *instance = allocate_smob (
      instance_tag,
      sizeof *instance + (count + has_requires + has_source) * sizeof (SCM));
  instance->layer.class = class;
  instance->layer.below = below;
  instance->site = site;
  instance->type_count = type_count;
  if (SCM_UNLIKELY (class->is_overload))
    set_rest (instance, who);
  instance->has_requires = has_requires;
  for (size_t i = 0; i < count; i++)
    instance->parts[i] = i < type_count ? quick_type (parts[i], who)
                                        : checked_procedure (parts[i], who);
  if (has_requires)
    instance->parts[count] = requires;
  if (has_source)
    {
      instance->parts[count + has_requires] = source;
      instance->is_matched = has_tag (source, instance_tag);
      instance->is_generic = !instance->is_matched;
    }
  return instance;
}

static struct instance *
make_instance_from_lists (struct class *class, struct layer *below, SCM site,
                          SCM requires, SCM source, SCM parts, const char *who)
{
  size_t count = 0;
  const SCM *array = list_to_array (parts, &count, who);
  checked_length (requires, who);
  for (SCM rest = requires; scm_is_pair (rest); rest = SCM_CDR (rest))
    checked_class (SCM_CAR (rest), who);
  return make_instance (class, below, site, scm_list_copy (requires), source,
                        array, count, who);
}

SCM
generic_methods (const struct instance *generic, SCM bindings, SCM self)
{
  return scm_call_2 (instance_source (generic), self, bindings);
}

struct instance *
matched_instance (const struct instance *generic, SCM bindings,
                  const struct type *const *types)
{
  SCM self = scm_make_variable (SCM_BOOL_F);
  SCM parts = generic_methods (generic, bindings, self);
  for (size_t i = generic->type_count; i-- > 0;)
    parts = scm_cons (to_scm (types[i]), parts);
  struct instance *instance = make_instance_from_lists (
      generic->layer.class, generic->layer.below, generic->site,
      instance_requires (generic), to_scm (generic), parts, "with-instance");
  instance->serial = generic->serial;
  instance->is_double = generic->is_double;
  instance->is_claimed = true;
  scm_variable_set_x (self, to_scm (instance));
  return instance;
}

/* Primitives.  */

/* An instance that no table holds yet.  With MAKE_METHODS it is generic; that
   gets SELF and BINDINGS, as `generic_methods' does.  */
static SCM
make_instance_primitive (SCM class, SCM site, SCM requires, SCM parts, SCM who,
                         SCM make_methods)
{
  const char *name = symbol_to_name (who, "%make-instance");
  struct instance *instance = make_instance_from_lists (
      checked_class (class, name), NULL, site, requires,
      SCM_UNBNDP (make_methods) ? SCM_BOOL_F
                                : checked_procedure (make_methods, name),
      parts, name);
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
  if (count != instance->type_count + site_method_count (instance->site))
    return false;
  for (size_t i = 0; i < count; i++)
    if (!scm_is_eq (instance->parts[i], parts[i])
        && (i >= instance->type_count
            || !scm_is_eq (instance->parts[i],
                           quick_type (parts[i], "let-instance"))))
      return false;
  return true;
}

static ALWAYS_INLINE SCM
local_instance_of (SCM scope, SCM object, SCM site, const SCM *parts,
                   size_t count)
{
  const char *const who = "let-instance";
  struct class *class = checked_class (object, who);
  struct layer *below = scope_layer (scope, class, who);

  _Atomic (struct instance *) *kept
      = &class->reusable[(mix (0, SCM_UNPACK (site)) >> 32) % REUSABLE_COUNT];
  struct instance *instance = atomic_load_explicit (kept, memory_order_acquire);
  if (instance && scm_is_eq (instance->site, site)
      && instance->layer.below == below && has_parts (instance, parts, count))
    return to_scm (instance);

  instance = make_instance (class, below, site, SCM_EOL, SCM_BOOL_F, parts,
                            count, who);
  instance->is_claimed = true;
  bool keep = !below->below;
  for (size_t i = count; keep && i-- > 0;)
    keep = is_closed (instance->parts[i]);
  if (keep)
    atomic_store_explicit (kept, instance, memory_order_release);
  return to_scm (instance);
}

static SCM
local_instance (SCM scope, SCM class, SCM site, SCM a, SCM b, SCM c, SCM d,
                SCM e, SCM f, SCM g)
{
  const SCM parts[] = { a, b, c, d, e, f, g };
  return local_instance_of (scope, class, site, parts,
                            count_given (parts, COUNT_OF (parts)));
}

/* For one predicate and one method, which is most of them.  */
static SCM
local_instance_2 (SCM scope, SCM class, SCM site, SCM a, SCM b)
{
  return local_instance_of (scope, class, site, (const SCM[]){ a, b }, 2);
}

static SCM
local_instance_from_lists (SCM scope, SCM class, SCM site, SCM requires,
                           SCM parts)
{
  const char *const who = "let-instance";
  struct class *owner = checked_class (class, who);
  return to_scm (
      make_instance_from_lists (owner, scope_layer (scope, owner, who), site,
                                requires, SCM_BOOL_F, parts, who));
}

void
define_instantiate_primitives (void)
{
  define_primitive ("%make-instance", 5, 1, make_instance_primitive);
  define_primitive ("%local-instance", 3, 7, local_instance);
  define_primitive ("%local-instance-2", 5, 0, local_instance_2);
  define_primitive ("%local-instance/list", 5, 0, local_instance_from_lists);
}
