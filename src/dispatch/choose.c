/* Choosing the method for a call.

   A call site asks `%choose' for a procedure and calls it.  That is the method
   if the keys of the arguments settle the matter, and else a driver: Scheme
   code that follows a plan, or asks `%plan' for one.  Once the caches are warm,
   nothing here locks or allocates.  */

#include "dispatch/choose.h"

#include "dispatch/cache.h"
#include "dispatch/shortcut.h"
#include "tables/scope.h"
#include "types/known.h"
#include "types/verdict.h"

/* A primitive takes so many of a call's arguments directly, or else a list.  */
#define DIRECT_LIMIT 7
#define DIRECT_PARAMETERS SCM a, SCM b, SCM c, SCM d, SCM e, SCM f, SCM g
#define DIRECT_ARGUMENTS ((const SCM[]){ a, b, c, d, e, f, g })

/* Calls of up to so many arguments have a shortcut.  */
#define SHORTCUT_LIMIT 2

static const char who[] = "%choose";

struct call
{
  struct operation *operation;
  const SCM *arguments;
  size_t count;
};

/* Tables.  */

static size_t
key_count (const struct table *table, const struct spec *spec, size_t count)
{
  size_t wanted = spec->role == SPEC_OVERLOAD ? table->widest + 1 : spec->arity;
  wanted = wanted > SHORTCUT_LIMIT ? wanted : SHORTCUT_LIMIT;
  return count < wanted ? count : wanted;
}

static bool
is_tested (const struct table *table, const struct spec *spec, size_t position)
{
  return spec->role == SPEC_OVERLOAD
             ? position < table->widest
             : spec_variable (spec, position) != UNMARKED;
}

static bool
may_be_literal (const struct table *table, value_key key)
{
  return table->literal_kinds && key_kinds (key) & table->literal_kinds;
}

static NOINLINE const struct answer *
compute_answer (struct table *table, const struct spec *spec,
                const struct query *query, uintptr_t epoch)
{
  struct answer *answer = make_answer (query);
  bool needs_literals = false;
  for (size_t i = 0; !query->by_literals && i < query->count; i++)
    needs_literals |= may_be_literal (table, query->keys[i]);
  if (!needs_literals)
    {
      answer->plan = make_plan (table, spec, answer->query);
      if (scm_is_pair (answer->plan) && scm_is_true (SCM_CAR (answer->plan)))
        answer->callee = SCM_CAR (answer->plan);
      else if (!SCM_VARIABLEP (answer->plan))
        answer->callee = scm_call_2 (spec->operation->make_driver,
                                     to_scm (spec->operation), answer->plan);
    }
  cache_add (table, answer, epoch);
  return answer;
}

static ALWAYS_INLINE const struct answer *
find_answer (struct table *table, const struct spec *spec,
             const struct query *query, uintptr_t epoch)
{
  const struct answer *answer = cache_find (table_cache (table), query);
  return answer ? answer : compute_answer (table, spec, query, epoch);
}

/* Storing only what differs keeps threads from fighting over the operation.  */
static void
prepare_shortcut (const struct table *table, const struct spec *spec,
                  const struct answer *answer, uintptr_t epoch)
{
  struct operation *operation = spec->operation;
  const unsigned unmarked = (unsigned)!is_tested (table, spec, 0)
                            | (unsigned)!is_tested (table, spec, 1) << 1;
  if (operation->unmarked != unmarked)
    operation->unmarked = unmarked;
  if (table == class_table (operation->class))
    shortcut_add (operation, table, epoch, answer->keys[0],
                  answer->query->count == 2 ? answer->keys[1] : NO_KEY,
                  answer->callee);
}

static const struct answer *
table_answer (struct table *table, const struct spec *spec,
              const struct call *call, const struct instance *after,
              uintptr_t epoch)
{
  const size_t count = key_count (table, spec, call->count);
  value_key few_keys[DIRECT_LIMIT];
  value_key *keys
      = count <= DIRECT_LIMIT ? few_keys : allocate (count * sizeof *keys);
  for (size_t i = 0; i < count; i++)
    keys[i] = is_tested (table, spec, i) ? key_of (call->arguments[i])
                                         : KEY_IGNORED;

  struct query query = { call->operation, after, false, count, keys };
  const struct answer *answer = find_answer (table, spec, &query, epoch);
  if (!after && count > 0 && count <= SHORTCUT_LIMIT
      && scm_is_true (answer->callee))
    prepare_shortcut (table, spec, answer, epoch);
  if (scm_is_true (answer->plan))
    return answer;

  query.by_literals = true;
  for (size_t i = 0; i < count; i++)
    if (may_be_literal (table, keys[i])
        && table_names_literal (table, spec_variable (spec, i),
                                call->arguments[i]))
      keys[i] = SCM_UNPACK (call->arguments[i]);
  return find_answer (table, spec, &query, epoch);
}

/* Layers.  */

/* VERDICT_TEST stands for any test still to run.  */
static enum verdict
lone_verdict (const struct instance *instance, const struct spec *spec,
              const struct call *call)
{
  enum verdict so_far = VERDICT_YES;
  for (size_t i = 0; i < spec->arity; i++)
    if (spec->variables[i] != UNMARKED)
      switch (quick_verdict (instance->parts[spec->variables[i]],
                             key_of (call->arguments[i])))
        {
        case VERDICT_NO:
          return VERDICT_NO;
        case VERDICT_RUN:
          return VERDICT_TEST;
        case VERDICT_TEST:
          so_far = VERDICT_TEST;
          break;
        case VERDICT_YES:
          break;
        }
  return so_far;
}

/* Where `next-instance' goes on from *AFTER.  It stays set only if it is in
   the layer returned, or was until it was removed.  */
static struct layer *
layer_after (struct layer *layer, const struct instance **after)
{
  const struct instance *instance = *after;
  for (; layer->below; layer = layer->below)
    if (layer == &instance->layer)
      break;
    else if (!is_lone_instance (layer)
             && table_holds ((struct table *)layer, instance))
      return layer;
  if (!instance->layer.below)
    return layer;
  *after = NULL;
  return instance->layer.below;
}

struct choice
{
  SCM plan;   /* Or a lone instance whose predicates are still to be run.  */
  SCM callee; /* #f for the operation's own driver.  */
};

static struct choice
failure (enum failure why)
{
  return (struct choice){ failure_outcome (why), SCM_BOOL_F };
}

/* Go down the layers to the first that may have an instance for CALL.  */
static ALWAYS_INLINE struct choice
search (const struct call *call, SCM scope, const struct instance *after)
{
  const uintptr_t epoch = current_epoch ();
  const struct spec *spec = operation_spec (call->operation);
  if (SCM_UNLIKELY (spec->role == SPEC_GONE))
    return failure (FAILURE_OPERATION_GONE);
  if (SCM_UNLIKELY (call->count < spec->arity))
    return failure (FAILURE_TOO_FEW_ARGUMENTS);

  struct layer *layer = scope_layer (scope, call->operation->class, who);
  if (after)
    layer = layer_after (layer, &after);
  for (; layer; layer = layer->below, after = NULL)
    if (is_lone_instance (layer))
      {
        struct instance *instance = (struct instance *)layer;
        const enum verdict verdict = lone_verdict (instance, spec, call);
        if (verdict != VERDICT_NO)
          return (struct choice){ to_scm (instance),
                                  verdict == VERDICT_YES
                                      ? instance_method (instance, spec)
                                      : SCM_BOOL_F };
      }
    else
      {
        const struct answer *answer
            = table_answer ((struct table *)layer, spec, call, after, epoch);
        if (scm_is_true (answer->callee))
          return (struct choice){ answer->plan, answer->callee };
      }
  return failure (FAILURE_NO_INSTANCE);
}

static SCM
choose (const struct call *call, SCM scope)
{
  SCM callee = search (call, scope, NULL).callee;
  return scm_is_true (callee) ? callee : call->operation->driver;
}

/* The callee if the shortcut has it, else NULL.  SCOPE may be the class's table
   itself, as it is under an operation that was used as a value.  */
static ALWAYS_INLINE void *
take_shortcut (const struct operation *operation, SCM scope, value_key first,
               value_key second)
{
  const struct shortcut *shortcut
      = atomic_load_explicit (&operation->shortcut, memory_order_acquire);
  const struct table *table = SCM_LIKELY (scm_is_eq (scope, SCM_BOOL_F))
                                  ? class_table (operation->class)
                                  : from_scm (scope);
  if (SCM_UNLIKELY (!shortcut) || SCM_UNLIKELY (shortcut->table != table)
      || SCM_UNLIKELY (shortcut->epoch != current_epoch ()))
    return NULL;
  return shortcut_find (shortcut, first, second);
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
  return choose (&call, scope);
}

static SCM
choose_list (SCM operation, SCM scope, SCM arguments)
{
  const struct call call = list_call (operation, arguments);
  return choose (&call, scope);
}

static SCM choose_1 (SCM operation, SCM scope, SCM a);
static SCM choose_2 (SCM object, SCM scope, SCM a, SCM b);

/* Kept apart so that the shortcuts need no stack frame.  B may be unbound.  */
static NOINLINE SCM
choose_short_call (SCM operation, SCM scope, SCM a, SCM b)
{
  const struct call call = { checked_operation (operation, who),
                             (const SCM[]){ a, b }, SCM_UNBNDP (b) ? 1 : 2 };
  /* A scope that leaves this class as it is can still use the shortcut.  */
  const struct class *class = call.operation->class;
  SCM top = to_scm (scope_layer (scope, class, who));
  if (scm_is_false (scope) || scm_is_eq (top, scope)
      || !scm_is_eq (top, to_scm (class_table (class))))
    return choose (&call, top);
  return SCM_UNBNDP (b) ? choose_1 (operation, top, a)
                        : choose_2 (operation, top, a, b);
}

static SCM
choose_1 (SCM operation, SCM scope, SCM a)
{
  if (SCM_LIKELY (has_tag (operation, operation_tag)))
    {
      void *callee
          = take_shortcut (from_scm (operation), scope, key_of (a), NO_KEY);
      if (SCM_LIKELY (callee != NULL))
        return to_scm (callee);
    }
  return choose_short_call (operation, scope, a, SCM_UNDEFINED);
}

static SCM
choose_2 (SCM object, SCM scope, SCM a, SCM b)
{
  if (SCM_LIKELY (has_tag (object, operation_tag)))
    {
      const struct operation *operation = from_scm (object);
      const unsigned unmarked
          = atomic_load_explicit (&operation->unmarked, memory_order_relaxed);
      void *callee = take_shortcut (operation, scope,
                                    unmarked & 1 ? KEY_IGNORED : key_of (a),
                                    unmarked & 2 ? KEY_IGNORED : key_of (b));
      if (SCM_LIKELY (callee != NULL))
        return to_scm (callee);
    }
  return choose_short_call (object, scope, a, b);
}

static SCM
plan_call (const struct call *call, SCM scope, SCM after)
{
  const struct instance *instance
      = scm_is_false (after) ? NULL : checked_instance (after, who);
  if (instance && instance->layer.class != call->operation->class)
    refuse ("misc-error", "next-instance",
            "class ~A has been replaced since this method was declared; "
            "evaluate its instance again",
            scm_list_1 (instance->layer.class->name));
  return search (call, scope, instance).plan;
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

/* Whether INSTANCE accepts VALUE at POSITION: #t, #f, or the test to run.  */
static SCM
position_test (SCM operation, SCM object, SCM position, SCM value)
{
  const struct instance *instance = checked_instance (object, who);
  const size_t variable
      = spec_variable (operation_spec (checked_operation (operation, who)),
                       checked_index (position, SIZE_MAX, who));
  if (variable >= instance->type_count)
    return SCM_BOOL_T;
  SCM type = instance->parts[variable];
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
  define_primitive ("%choose", 2, DIRECT_LIMIT, choose_direct);
  define_primitive ("%choose/list", 3, 0, choose_list);
  define_primitive ("%plan", 3, DIRECT_LIMIT, plan_direct);
  define_primitive ("%plan/list", 4, 0, plan_list);
  define_primitive ("%position-test", 4, 0, position_test);
  define_primitive ("%instance-method", 2, 0, instance_method_primitive);
}
