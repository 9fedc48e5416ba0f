/* Choosing the method for a call.

   A call site asks `%choose' for a procedure and calls it.  That is the method
   if the keys of the arguments settle the matter, and else a driver: Scheme
   code that follows a plan, or asks `%plan' for one.  Once the caches are warm,
   nothing here locks or allocates.  */

#include "dispatch/choose.h"

#include "dispatch/refine.h"
#include "dispatch/search.h"
#include "dispatch/shortcut.h"
#include "tables/order.h"
#include "tables/publish.h"
#include "tables/scope.h"

#define DIRECT_PARAMETERS SCM a, SCM b, SCM c, SCM d, SCM e, SCM f, SCM g
#define DIRECT_ARGUMENTS ((const SCM[]){ a, b, c, d, e, f, g })

static const char who[] = "%choose";

/* INNER says that the call has been through the operation's hook.  */
static SCM
choose (const struct call *call, SCM scope, bool inner)
{
  SCM hook = operation_hook (call->operation);
  if (SCM_UNLIKELY (scm_is_true (hook)) && !inner)
    return SCM_CAR (hook);
  SCM callee = search (call, scope, NULL).callee;
  return scm_is_true (callee) ? callee : call->operation->driver;
}

/* SCOPE is not checked yet, so only compare the result.  */
static inline const void *
first_front (SCM scope)
{
  return has_tag (scope, scope_tag)
             ? ((struct scope *)from_scm (scope))->fronts[0]
             : from_scm (scope);
}

/* The callee if the shortcut gives it, else NULL.  SCOPE may start with the
   class's table, as it does under an operation that was used as a value.  COUNT
   is a constant, so the loops go.  */
static ALWAYS_INLINE void *
take_shortcut (SCM object, SCM scope, const SCM *arguments, size_t count,
               bool inner)
{
  if (SCM_UNLIKELY (!has_tag (object, operation_tag)))
    return NULL;
  const struct operation *operation = from_scm (object);
  SCM note = read_note (&operation->shortcuts[inner]);
  const struct shortcut *shortcut = from_scm (note);
  if (SCM_UNLIKELY (scm_is_eq (note, SCM_BOOL_F))
      || (SCM_UNLIKELY (!scm_is_eq (scope, SCM_BOOL_F))
          && first_front (scope) != shortcut->table))
    return NULL;

  value_key keys[SHORTCUT_ARGUMENTS];
#pragma GCC unroll 4
  for (size_t i = 0; i < count; i++)
    keys[i] = count > 1 && shortcut->untested >> i & 1 ? KEY_IGNORED
                                                       : key_of (arguments[i]);
  if (count <= LISTED_ARGUMENTS && SCM_LIKELY (shortcut->length > 0))
    return shortcut_find (shortcut, keys[0], count > 1 ? keys[1] : NO_KEY);

  const struct query query = { operation, NULL, false, count, keys };
  const struct answer *answer
      = cache_find (table_cache (shortcut->table), &query);
  return answer ? answer->callee : NULL;
}

/* The method of a `let-instance' that plainly takes CALL, else #f.  */
static ALWAYS_INLINE SCM
lone_method (const struct call *call, struct layer *layer)
{
  const struct spec *spec = operation_spec (call->operation);
  struct instance *instance = (struct instance *)layer;
  return spec->role == SPEC_OPERATION && call->count >= spec->arity
                 && lone_verdict (instance, spec, call) == VERDICT_YES
             ? instance_method (instance, spec)
             : SCM_BOOL_F;
}

/* What TABLE has cached for a call on just VALUE, or NULL.  */
static ALWAYS_INLINE const struct answer *
cached_answer (const struct table *table, const struct operation *operation,
               SCM value)
{
  value_key keys[2] = { key_of (value), KEY_IGNORED };
  if (!can_refine (table, keys[0]))
    return cache_find (table_cache (table),
                       &(struct query){ operation, NULL, false, 1, keys });
  refine_one (table, NULL, 0, value, &keys[0], &keys[1]);
  return cache_find (table_cache (table),
                     &(struct query){ operation, NULL, true, 1, keys });
}

/* The callee that the tables from TOP on have cached for that call, or NULL.
   This needs no note, so it serves literals, local tables and doubles.  */
static ALWAYS_INLINE void *
cached_callee (struct layer *top, const struct operation *operation, SCM value)
{
  const struct walk walk = start_walk (top);
  for (struct layer *layer = walk_first (&walk);
       layer && !is_lone_instance (layer); layer = walk_next (&walk, layer))
    {
      const struct answer *answer
          = cached_answer ((struct table *)layer, operation, value);
      if (!answer || answer->callee)
        return answer ? answer->callee : NULL;
    }
  return NULL;
}

/* What is left to do when the shortcut has missed.  COUNT is a constant.  */
static ALWAYS_INLINE SCM
choose_short_call (SCM operation, SCM scope, const SCM *arguments, size_t count,
                   bool inner)
{
  const struct call call
      = { checked_operation (operation, who), arguments, count };
  SCM hook = operation_hook (call.operation);
  if (SCM_UNLIKELY (scm_is_true (hook)) && !inner)
    return SCM_CAR (hook);

  struct layer *top = scope_layer (scope, call.operation->class, who);
  if (is_lone_instance (top))
    {
      SCM method = lone_method (&call, top);
      if (!scm_is_eq (method, SCM_BOOL_F))
        return method;
    }
  else
    {
      /* A scope that leaves this class as it is can still take the shortcut. */
      void *callee
          = take_shortcut (operation, to_scm (top), arguments, count, inner);
      if (!callee && count == 1)
        callee = cached_callee (top, call.operation, arguments[0]);
      if (callee)
        return to_scm (callee);
    }
  return choose (&call, to_scm (top), inner);
}

/* Primitives.  */

static struct call
direct_call (SCM operation, const SCM *arguments)
{
  return (struct call){ checked_operation (operation, who), arguments,
                        count_given (arguments, DIRECT_LIMIT) };
}

static struct call
list_call (SCM operation, SCM arguments)
{
  struct call call = { checked_operation (operation, who), NULL, 0 };
  call.arguments = list_to_array (arguments, &call.count, who);
  return call;
}

static SCM
choose_direct (SCM operation, SCM scope, DIRECT_PARAMETERS)
{
  const struct call call = direct_call (operation, DIRECT_ARGUMENTS);
  return choose (&call, scope, false);
}

static SCM
choose_list (SCM operation, SCM scope, SCM arguments)
{
  const struct call call = list_call (operation, arguments);
  return choose (&call, scope, false);
}

static SCM
choose_inner_direct (SCM operation, SCM scope, DIRECT_PARAMETERS)
{
  const struct call call = direct_call (operation, DIRECT_ARGUMENTS);
  return choose (&call, scope, true);
}

static SCM
choose_inner_list (SCM operation, SCM scope, SCM arguments)
{
  const struct call call = list_call (operation, arguments);
  return choose (&call, scope, true);
}

/* Define NAME, with the PARAMETERS in parentheses for the COUNT arguments that
   follow.  Its miss is kept apart, so that the shortcut needs no stack frame.
 */
#define DEFINE_CHOOSE(name, inner, count, parameters, ...)                     \
  static NOINLINE SCM name##_after_miss parameters                             \
  {                                                                            \
    return choose_short_call (operation, scope, (const SCM[]){ __VA_ARGS__ },  \
                              count, inner);                                   \
  }                                                                            \
  static SCM name parameters                                                   \
  {                                                                            \
    void *callee = take_shortcut (operation, scope,                            \
                                  (const SCM[]){ __VA_ARGS__ }, count, inner); \
    return SCM_LIKELY (callee != NULL)                                         \
               ? to_scm (callee)                                               \
               : name##_after_miss (operation, scope, __VA_ARGS__);            \
  }

DEFINE_CHOOSE (choose_1, false, 1, (SCM operation, SCM scope, SCM a), a)
DEFINE_CHOOSE (choose_2, false, 2, (SCM operation, SCM scope, SCM a, SCM b), a,
               b)
DEFINE_CHOOSE (choose_3, false, 3,
               (SCM operation, SCM scope, SCM a, SCM b, SCM c), a, b, c)
DEFINE_CHOOSE (choose_4, false, 4,
               (SCM operation, SCM scope, SCM a, SCM b, SCM c, SCM d), a, b, c,
               d)
DEFINE_CHOOSE (choose_inner_1, true, 1, (SCM operation, SCM scope, SCM a), a)
DEFINE_CHOOSE (choose_inner_2, true, 2,
               (SCM operation, SCM scope, SCM a, SCM b), a, b)

static SCM
plan_call (const struct call *call, SCM scope, SCM after)
{
  const struct layer *past = scm_is_false (after) ? NULL
                             : has_tag (after, table_tag)
                                 ? from_scm (after)
                                 : &checked_instance (after, who)->layer;
  if (past && past->class != call->operation->class)
    refuse ("misc-error", "next-instance",
            "class ~A has been replaced since this method was declared; "
            "evaluate its instance again",
            scm_list_1 (past->class->name));
  return search (call, scope, past).plan;
}

static SCM
plan_direct (SCM operation, SCM scope, SCM after, DIRECT_PARAMETERS)
{
  const struct call call = direct_call (operation, DIRECT_ARGUMENTS);
  return plan_call (&call, scope, after);
}

static SCM
plan_list (SCM operation, SCM scope, SCM after, SCM arguments)
{
  const struct call call = list_call (operation, arguments);
  return plan_call (&call, scope, after);
}

/* Whether CLASS accepts the values, where their keys tell and it extends none;
   else the unspecified value.  */
static SCM
quick_member (SCM scope, SCM object, SCM a, SCM b)
{
  if (!has_tag (object, class_tag))
    return SCM_UNSPECIFIED;
  const struct class *class = from_scm (object);
  const struct definition *definition = class_definition (class);
  const struct call call = { definition->specs[MEMBERSHIP_INDEX]->operation,
                             (const SCM[]){ a, b }, SCM_UNBNDP (b) ? 1 : 2 };
  if (class->is_overload || class->variable_count != call.count)
    return SCM_UNSPECIFIED;
  SCM plan = search (&call, scope, NULL).plan;
  return scm_is_pair (plan)
                 && (scm_is_false (SCM_CAR (plan))
                     || definition->super_count == 0)
             ? SCM_CAR (plan)
             : SCM_UNSPECIFIED;
}

/* Whether INSTANCE accepts VALUE at POSITION: #t, #f, or the test to run.  */
static SCM
position_test (SCM operation, SCM object, SCM position, SCM value)
{
  const struct instance *instance = checked_instance (object, who);
  const size_t variable
      = spec_variable (operation_spec (checked_operation (operation, who)),
                       checked_index (position, SIZE_MAX, who));
  const size_t predicate = variable == UNMARKED
                               ? NO_PREDICATE
                               : instance_predicate_at (instance, variable);
  if (predicate == NO_PREDICATE)
    return SCM_BOOL_T;
  SCM type = instance->parts[predicate];
  const enum verdict verdict = quick_verdict (type, key_of (value));
  if (verdict == VERDICT_YES || verdict == VERDICT_NO)
    return scm_from_bool (verdict == VERDICT_YES);
  return is_type (type) ? ((struct type *)from_scm (type))->test : type;
}

static SCM
instance_method_primitive (SCM operation, SCM instance)
{
  return instance_method (checked_instance (instance, who),
                          operation_spec (checked_operation (operation, who)));
}

void
define_choose_primitives (void)
{
  define_primitive ("%choose-1", 3, 0, choose_1);
  define_primitive ("%choose-2", 4, 0, choose_2);
  define_primitive ("%choose-3", 5, 0, choose_3);
  define_primitive ("%choose-4", 6, 0, choose_4);
  define_primitive ("%choose", 2, DIRECT_LIMIT, choose_direct);
  define_primitive ("%choose/list", 3, 0, choose_list);
  define_primitive ("%choose-inner-1", 3, 0, choose_inner_1);
  define_primitive ("%choose-inner-2", 4, 0, choose_inner_2);
  define_primitive ("%choose-inner", 2, DIRECT_LIMIT, choose_inner_direct);
  define_primitive ("%choose-inner/list", 3, 0, choose_inner_list);
  define_primitive ("%plan", 3, DIRECT_LIMIT, plan_direct);
  define_primitive ("%plan/list", 4, 0, plan_list);
  define_primitive ("%quick-member?", 3, 1, quick_member);
  define_primitive ("%position-test", 4, 0, position_test);
  define_primitive ("%instance-method", 2, 0, instance_method_primitive);
}
