/* Scopes.  */

#include "tables/scope.h"

#include "recent.h"

scm_t_bits cell_tag;
scm_t_bits scope_tag;

static inline bool
is_front (SCM object)
{
  return has_tag (object, instance_tag) || has_tag (object, table_tag)
         || has_tag (object, cell_tag);
}

SCM
checked_scope (SCM scope, const char *who)
{
  if (SCM_UNLIKELY (!scm_is_eq (scope, SCM_BOOL_F) && !is_front (scope)
                    && !has_tag (scope, scope_tag)))
    wrong_type (who, "a scope of instances", scope);
  return scope;
}

struct layer *
scope_front (SCM scope, const struct class *class, const char *who)
{
  const size_t count = front_count (checked_scope (scope, who));
  for (size_t i = 0; i < count; i++)
    if (front_at (scope, i)->class == class)
      return front_at (scope, i);
  return NULL;
}

/* Drafts: a scope is put together on the stack, because most often an equal
   one exists already.  */

#define DRAFT_ROOM 16

struct draft
{
  size_t count, room;
  struct layer **fronts;
  struct layer *first_fronts[DRAFT_ROOM];
};

static void
start_draft (struct draft *draft)
{
  draft->count = 0;
  draft->room = DRAFT_ROOM;
  draft->fronts = draft->first_fronts;
}

static void
add_front (struct draft *draft, struct layer *front)
{
  if (draft->count == draft->room)
    {
      struct layer **larger
          = allocate (2 * draft->room * sizeof (struct layer *));
      for (size_t i = 0; i < draft->count; i++)
        larger[i] = draft->fronts[i];
      draft->fronts = larger;
      draft->room *= 2;
    }
  draft->fronts[draft->count++] = front;
}

static bool
draft_has_class (const struct draft *draft, const struct class *class)
{
  for (size_t i = 0; i < draft->count; i++)
    if (draft->fronts[i]->class == class)
      return true;
  return false;
}

static bool
draft_equals (const struct draft *draft, SCM scope)
{
  if (front_count (scope) != draft->count)
    return false;
  for (size_t i = 0; i < draft->count; i++)
    if (front_at (scope, i) != draft->fronts[i])
      return false;
  return true;
}

static SCM
finish_draft (const struct draft *draft)
{
  if (draft->count <= 1)
    return draft->count ? to_scm (draft->fronts[0]) : SCM_BOOL_F;
  struct scope *scope = allocate_smob (
      scope_tag, sizeof *scope + draft->count * sizeof (struct layer *));
  for (; scope->count < draft->count; scope->count++)
    scope->fronts[scope->count] = draft->fronts[scope->count];
  return to_scm (scope);
}

/* A class that awaits its first instance (`%before-instances!') is to cost
   nothing, and with it a scope would not be one that is bound early.  */
static bool
has_snapshots (const struct class *class)
{
  return !class_definition (class)->late
         && scm_is_false (
             __atomic_load_n (&class->before_instances, __ATOMIC_ACQUIRE));
}

static void
add_snapshots (struct draft *draft, SCM scope, struct class *class)
{
  const struct ancestry *ancestry = class_ancestry (class);
  for (size_t i = 0; i < ancestry->count; i++)
    if (!draft_has_class (draft, ancestry->classes[i])
        && has_snapshots (ancestry->classes[i]))
      add_front (draft, scope_layer (scope, ancestry->classes[i], "%snapshot"));
}

SCM
class_snapshot (struct class *class)
{
  struct draft draft;
  start_draft (&draft);
  add_snapshots (&draft, SCM_BOOL_F, class);
  void *last = class->snapshot;
  if (last && draft_equals (&draft, to_scm (last)))
    return to_scm (last);
  SCM snapshot = finish_draft (&draft);
  class->snapshot = from_scm (snapshot);
  return snapshot;
}

static NOINLINE SCM
finish_new_draft (const struct draft *draft)
{
  /* Calls that are bound early know a class's snapshot by its identity.  */
  struct layer *first = draft->fronts[0];
  SCM scope = first == &class_table (first->class)->layer
                  ? class_snapshot (first->class)
                  : SCM_BOOL_F;
  if (!draft_equals (draft, scope))
    scope = finish_draft (draft);
  recent_add ((const void *const *)draft->fronts, draft->count, scope);
  return scope;
}

/* Like `finish_draft', without allocating where the scope is LIKELY or was made
   a moment ago.  */
static SCM
finish_draft_again (const struct draft *draft, SCM likely)
{
  if (draft_equals (draft, likely))
    return likely;
  if (draft->count <= 1)
    return finish_draft (draft);
  SCM recent = recent_find ((const void *const *)draft->fronts, draft->count);
  return has_tag (recent, scope_tag) ? recent : finish_new_draft (draft);
}

/* The classes that qualify a body.  A primitive takes a few of them as
   optional arguments, or any number as one list.  */

struct qualifiers
{
  const SCM *classes;
  size_t count;
};

#define QUALIFIER_PARAMETERS SCM a, SCM b, SCM c, SCM d
#define QUALIFIER_ARGUMENTS ((const SCM[]){ a, b, c, d })
#define QUALIFIER_LIMIT 4

static inline struct qualifiers
checked_qualifiers (const SCM *arguments, const char *who)
{
  struct qualifiers qualifiers
      = { arguments, count_given (arguments, QUALIFIER_LIMIT) };
  if (scm_is_pair (arguments[0]))
    qualifiers.classes = list_to_array (arguments[0], &qualifiers.count, who);
  for (size_t i = 0; i < qualifiers.count; i++)
    checked_class (qualifiers.classes[i], who);
  return qualifiers;
}

static bool
qualifies (struct qualifiers qualifiers, const struct class *class)
{
  for (size_t i = 0; i < qualifiers.count; i++)
    if (class_extends (from_scm (qualifiers.classes[i]), class))
      return true;
  return false;
}

/* Primitives.  */

static struct layer *
checked_front (SCM object, const char *who)
{
  if (!is_front (object))
    wrong_type (who, "a layer of instances", object);
  return from_scm (object);
}

/* SCOPE with FRONT in place of the one of its class.  */
static SCM
extend_scope (SCM scope, SCM front)
{
  const char *const who = "let-instance";
  const struct class *class = checked_front (front, who)->class;
  const size_t count = front_count (checked_scope (scope, who));
  struct draft draft;
  start_draft (&draft);
  add_front (&draft, from_scm (front));
  for (size_t i = 0; i < count; i++)
    if (front_at (scope, i)->class != class)
      add_front (&draft, front_at (scope, i));
  return finish_draft (&draft);
}

static NOINLINE SCM
merge_scopes (SCM caller, SCM lexical, const SCM *classes)
{
  const char *const who = "%body-scope";
  const struct qualifiers qualifiers = checked_qualifiers (classes, who);
  const size_t caller_count = front_count (checked_scope (caller, who));
  const size_t lexical_count = front_count (checked_scope (lexical, who));
  struct draft draft;
  start_draft (&draft);
  for (size_t i = 0; i < caller_count; i++)
    if (qualifies (qualifiers, front_at (caller, i)->class))
      add_front (&draft, front_at (caller, i));
  for (size_t i = 0; i < lexical_count; i++)
    if (!qualifies (qualifiers, front_at (lexical, i)->class))
      add_front (&draft, front_at (lexical, i));
  return finish_draft_again (&draft, caller);
}

/* True only if SCOPE has no class but CLASS and those that it extends.  */
static inline bool
is_just_of (SCM scope, SCM class)
{
  if (is_front (scope))
    return ((struct layer *)from_scm (scope))->class == from_scm (class);
  return has_tag (class, class_tag)
         && ((struct class *)from_scm (class))->snapshot == from_scm (scope);
}

/* The scope of a method or qualified function: the CALLER's fronts for the
   qualifying classes, and the LEXICAL ones for all others.  */
static SCM
body_scope (SCM caller, SCM lexical, QUALIFIER_PARAMETERS)
{
  if (scm_is_eq (lexical, SCM_BOOL_F) && is_just_of (caller, a))
    return caller;
  return merge_scopes (caller, lexical, QUALIFIER_ARGUMENTS);
}

/* A scope that keeps the instances which the qualifying classes have now.  */
static SCM
snapshot (SCM scope, QUALIFIER_PARAMETERS)
{
  const struct qualifiers qualifiers
      = checked_qualifiers (QUALIFIER_ARGUMENTS, "%snapshot");
  struct draft draft;
  start_draft (&draft);
  for (size_t i = 0; i < qualifiers.count; i++)
    add_snapshots (&draft, scope, from_scm (qualifiers.classes[i]));
  return finish_draft_again (&draft, checked_scope (scope, "%snapshot"));
}

/* The same for an operation, whose methods may require further classes.  */
static SCM
operation_snapshot (SCM scope, SCM operation)
{
  const char *const who = "%operation-snapshot";
  struct class *class = checked_operation (operation, who)->class;
  struct draft draft;
  start_draft (&draft);
  add_snapshots (&draft, checked_scope (scope, who), class);
  for (struct layer *layer = scope_layer (scope, class, who); layer;
       layer = layer->below)
    for (SCM rest = is_lone_instance (layer)
                        ? instance_requires ((struct instance *)layer)
                        : ((struct table *)layer)->requires;
         scm_is_pair (rest); rest = SCM_CDR (rest))
      add_snapshots (&draft, scope, from_scm (SCM_CAR (rest)));
  return finish_draft_again (&draft, scope);
}

static struct layer *
make_cell (struct layer *front)
{
  struct cell *cell = allocate_smob (cell_tag, sizeof *cell);
  cell->header.class = front->class;
  atomic_init (&cell->layer, front_layer (front));
  return &cell->header;
}

static SCM
make_cell_primitive (SCM front)
{
  return to_scm (make_cell (checked_front (front, "%make-cell")));
}

/* SCOPE with new cells for the qualifying classes, so that a body can declare
   instances without changing its caller's scope.  */
static SCM
own_scope (SCM scope, QUALIFIER_PARAMETERS)
{
  const char *const who = "%own-scope";
  const struct qualifiers qualifiers
      = checked_qualifiers (QUALIFIER_ARGUMENTS, who);
  const size_t count = front_count (checked_scope (scope, who));
  struct draft draft;
  start_draft (&draft);
  for (size_t i = 0; i < count; i++)
    {
      struct layer *front = front_at (scope, i);
      add_front (&draft, qualifies (qualifiers, front->class)
                             ? make_cell (front)
                             : front);
    }
  return finish_draft (&draft);
}

static SCM
scope_local_p (SCM scope, SCM class)
{
  const char *const who = "let-instance-in-force?";
  return scm_from_bool (
      scope_layer (scope, checked_class (class, who), who)->below);
}

/* Whether SCOPE keeps top-level instances of CLASS that have changed since.  */
static SCM
scope_outdated_p (SCM scope, SCM object)
{
  const char *const who = "%scope-outdated?";
  const struct class *class = checked_class (object, who);
  const struct layer *layer = scope_layer (scope, class, who);
  return scm_from_bool (!layer->below && layer != &class_table (class)->layer);
}

void
init_scope (void)
{
  cell_tag = scm_make_smob_type ("instance-cell", 0);
  scope_tag = scm_make_smob_type ("instance-scope", 0);
}

void
define_scope_primitives (void)
{
  define_primitive ("%extend-scope", 2, 0, extend_scope);
  define_primitive ("%body-scope", 2, QUALIFIER_LIMIT, body_scope);
  define_primitive ("%snapshot", 1, QUALIFIER_LIMIT, snapshot);
  define_primitive ("%operation-snapshot", 2, 0, operation_snapshot);
  define_primitive ("%make-cell", 1, 0, make_cell_primitive);
  define_primitive ("%own-scope", 1, QUALIFIER_LIMIT, own_scope);
  define_primitive ("%scope-local?", 2, 0, scope_local_p);
  define_primitive ("%scope-outdated?", 2, 0, scope_outdated_p);
}
