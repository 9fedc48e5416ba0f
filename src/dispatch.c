/* Choosing the method for a call.

   A call site asks `%choose' for a procedure and calls it.  That is the method
   if the keys of the arguments settle the matter, and else the operation's
   driver, which asks `%plan' what is left to do.  Once the caches are warm,
   nothing here locks or allocates.  */

#include "dispatch.h"

#include "cache.h"
#include "known.h"
#include "scope.h"
#include "verdict.h"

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
key_count (const struct table *table, const struct shape *shape, size_t count)
{
  size_t wanted
      = shape->role == SHAPE_OVERLOAD ? table->widest + 1 : shape->arity;
  wanted = wanted > SHORTCUT_LIMIT ? wanted : SHORTCUT_LIMIT;
  return count < wanted ? count : wanted;
}

static bool
is_tested (const struct table *table, const struct shape *shape,
           size_t position)
{
  return shape->role == SHAPE_OVERLOAD
             ? position < table->widest
             : shape_variable (shape, position) != UNMARKED;
}

static bool
may_be_literal (const struct table *table, value_key key)
{
  return table->literal_kinds && key_kinds (key) & table->literal_kinds;
}

static NOINLINE const struct answer *
compute_answer (struct table *table, const struct shape *shape,
                const struct question *question, uintptr_t epoch)
{
  struct answer *answer = make_answer (question);
  bool needs_literals = false;
  for (size_t i = 0; !question->by_literals && i < question->count; i++)
    needs_literals |= may_be_literal (table, question->keys[i]);
  if (!needs_literals)
    {
      answer->plan = make_plan (table, shape, answer->question);
      if (scm_is_pair (answer->plan) && scm_is_true (SCM_CAR (answer->plan)))
        answer->callee = SCM_CAR (answer->plan);
      else if (!SCM_VARIABLEP (answer->plan))
        answer->callee = shape->operation->driver;
    }
  cache_add (table, answer, epoch);

  atomic_store_explicit (&shape->operation->unmarked,
                         (unsigned)!is_tested (table, shape, 0)
                             | (unsigned)!is_tested (table, shape, 1) << 1,
                         memory_order_relaxed);
  return answer;
}

static const struct answer *
find_answer (struct table *table, const struct shape *shape,
             const struct question *question, uintptr_t epoch)
{
  const struct answer *answer = cache_find (table, question);
  return answer ? answer : compute_answer (table, shape, question, epoch);
}

static SCM
table_plan (struct table *table, const struct shape *shape,
            const struct call *call, const struct instance *after,
            uintptr_t epoch)
{
  const size_t count = key_count (table, shape, call->count);
  value_key few_keys[DIRECT_LIMIT];
  value_key *keys
      = count <= DIRECT_LIMIT ? few_keys : allocate (count * sizeof *keys);
  for (size_t i = 0; i < count; i++)
    keys[i] = is_tested (table, shape, i) ? key_of (call->arguments[i])
                                          : KEY_IGNORED;

  struct question question = { call->operation, after, false, count, keys };
  SCM plan = find_answer (table, shape, &question, epoch)->plan;
  if (scm_is_true (plan))
    return plan;

  question.by_literals = true;
  for (size_t i = 0; i < count; i++)
    if (may_be_literal (table, keys[i])
        && table_names_literal (table, shape_variable (shape, i),
                                call->arguments[i]))
      keys[i] = SCM_UNPACK (call->arguments[i]);
  return find_answer (table, shape, &question, epoch)->plan;
}

/* Layers.  */

/* VERDICT_TEST stands for any test still to run.  */
static enum verdict
lone_verdict (const struct instance *instance, const struct shape *shape,
              const struct call *call)
{
  enum verdict so_far = VERDICT_YES;
  for (size_t i = 0; i < shape->arity; i++)
    if (shape->variables[i] != UNMARKED)
      switch (quick_verdict (instance->parts[shape->variables[i]],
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

/* The plan of the first table that has one, or else the first lone instance
   that may match.  *SETTLED tells whether that one surely does.  */
static SCM
search (const struct call *call, SCM scope, const struct instance *after,
        bool *settled)
{
  const uintptr_t epoch = current_epoch ();
  const struct shape *shape = operation_shape (call->operation);
  if (shape->role == SHAPE_GONE)
    return failure_outcome (FAILURE_OPERATION_GONE);
  if (call->count < shape->arity)
    return failure_outcome (FAILURE_TOO_FEW_ARGUMENTS);

  struct layer *layer = scope_layer (scope, call->operation->class, who);
  if (after)
    layer = layer_after (layer, &after);
  for (; layer; layer = layer->below, after = NULL)
    if (is_lone_instance (layer))
      {
        const enum verdict verdict
            = lone_verdict ((struct instance *)layer, shape, call);
        *settled = verdict == VERDICT_YES;
        if (verdict != VERDICT_NO)
          return to_scm (layer);
      }
    else
      {
        SCM plan = table_plan ((struct table *)layer, shape, call, after, epoch);
        if (!SCM_VARIABLEP (plan))
          return plan;
      }
  return failure_outcome (FAILURE_NO_INSTANCE);
}

static SCM
choose (const struct call *call, SCM scope)
{
  bool settled = false;
  SCM plan = search (call, scope, NULL, &settled);
  SCM method = SCM_BOOL_F;
  if (scm_is_pair (plan))
    method = SCM_CAR (plan);
  else if (settled)
    method = instance_method (from_scm (plan), operation_shape (call->operation));
  return scm_is_true (method) ? method : call->operation->driver;
}

/* The callee if the top layer is a table that has it cached, else #f.  */
static inline __attribute__ ((always_inline)) SCM
shortcut (const struct operation *operation, SCM scope, const value_key *keys,
          size_t count)
{
  const struct table *table = class_table (operation->class);
  if (SCM_UNLIKELY (!scm_is_eq (scope, SCM_BOOL_F)))
    {
      /* The one scope that is common and costs nothing to look into.  */
      table = from_scm (scope);
      if (!has_tag (scope, table_tag))
        return SCM_BOOL_F;
    }
  const struct question question = { operation, NULL, false, count, keys };
  const struct answer *answer = cache_find (table, &question);
  return SCM_LIKELY (answer != NULL) ? answer->callee : SCM_BOOL_F;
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

/* Kept apart so that the shortcuts need no stack frame.  B may be unbound.  */
static NOINLINE SCM
choose_short_call (SCM operation, SCM scope, SCM a, SCM b)
{
  const struct call call = { checked_operation (operation, who),
                             (const SCM[]){ a, b }, SCM_UNBNDP (b) ? 1 : 2 };
  return choose (&call, scope);
}

static SCM
choose_1 (SCM operation, SCM scope, SCM a)
{
  if (SCM_LIKELY (has_tag (operation, operation_tag)))
    {
      const value_key keys[] = { key_of (a) };
      SCM callee = shortcut (from_scm (operation), scope, keys, 1);
      if (SCM_LIKELY (!scm_is_eq (callee, SCM_BOOL_F)))
        return callee;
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
      const value_key keys[] = { unmarked & 1 ? KEY_IGNORED : key_of (a),
                                 unmarked & 2 ? KEY_IGNORED : key_of (b) };
      SCM callee = shortcut (operation, scope, keys, 2);
      if (SCM_LIKELY (!scm_is_eq (callee, SCM_BOOL_F)))
        return callee;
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
  bool settled = false;
  return search (call, scope, instance, &settled);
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
      = shape_variable (operation_shape (checked_operation (operation, who)),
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
                          operation_shape (checked_operation (operation, who)));
}

void
define_dispatch_primitives (void)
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
