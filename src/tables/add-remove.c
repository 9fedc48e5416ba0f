/* Adding and removing instances.  Each change is computed on the
   side and published with one compare-and-swap.  */

#include "tables/add-remove.h"

#include "tables/define-class.h"
#include "tables/demand.h"
#include "tables/hiding.h"
#include "tables/publish.h"
#include "tables/reload.h"
#include "tables/scope.h"
#include "types/known.h"
#include "types/shallow.h"
#include "types/subtype.h"

/* A fluid: #f, or an instance whose replacement keeps its place and site.  */
static SCM renewed;

static struct table *
table_without_all (struct table *table, SCM instances)
{
  for (; scm_is_pair (instances); instances = SCM_CDR (instances))
    table = table_without (table, from_scm (SCM_CAR (instances)));
  return table;
}

SCM
replaced_by (struct table *table, const struct instance *instance)
{
  const struct signature signature = instance_signature (instance);
  const bool partial = class_definition (table->layer.class)->partial;
  SCM replaced = SCM_EOL;
  for (SCM rest = layer_declared_for (&table->layer, &signature);
       scm_is_pair (rest); rest = SCM_CDR (rest))
    if (!partial || instance_gives_all_of (instance, from_scm (SCM_CAR (rest))))
      replaced = scm_cons (SCM_CAR (rest), replaced);
  return replaced;
}

/* The macros have checked this too, but the class may have changed since.  */
void
check_methods (const struct definition *definition,
               const struct instance *instance)
{
  const char *const who = "declaring an instance";
  SCM class_name = instance->layer.class->name;
  SCM names = SCM_SIMPLE_VECTOR_REF (instance->site, SITE_METHOD_NAMES);
  for (size_t i = 0; i < SCM_SIMPLE_VECTOR_LENGTH (names); i++)
    {
      SCM name = SCM_SIMPLE_VECTOR_REF (names, i);
      if (scm_is_false (scm_memq (name, definition->operation_names)))
        refuse ("misc-error", who,
                "class ~A has no operation ~S; its operations are ~S",
                scm_list_3 (class_name, name, definition->operation_names));
    }
  SCM missing = definition_missing_methods (definition, instance);
  if (scm_is_pair (missing))
    refuse ("misc-error", who, "missing methods ~S, which class ~A needs",
            scm_list_2 (missing, class_name));
}

/* One of REPLACED that came from another module than INSTANCE, or #f.  A
   specialisation in a body has no module, and so replaces nothing.  */
static SCM
foreign_instance (SCM replaced, const struct instance *instance)
{
  SCM module = site_module (instance->site);
  for (; scm_is_pair (replaced); replaced = SCM_CDR (replaced))
    {
      const struct instance *other = from_scm (SCM_CAR (replaced));
      if (!scm_is_symbol (module)
          || !scm_is_eq (module, site_module (other->site)))
        return SCM_CAR (replaced);
    }
  return SCM_BOOL_F;
}

static bool
equivalent_types (const struct type *a, const struct type *b)
{
  /* No declared subtype makes two of these equivalent: that is a cycle.  */
  if (a->form == TYPE_UNKNOWN && b->form == TYPE_UNKNOWN)
    return type_same (a, b);
  return (a->may == 0 || !shallowly_disjoint (NEW_PROOF, a, b))
         && type_within (a, b) && type_within (b, a);
}

static bool
equivalent (const struct instance *a, const struct instance *b)
{
  const size_t required = instance_required (a);
  const size_t past
      = 1
        + (instance_width (a) > instance_width (b) ? instance_width (a)
                                                   : instance_width (b));
  if (required != instance_required (b) || a->takes_rest != b->takes_rest)
    return false;
  for (size_t count = required; count <= past; count++)
    if (instance_takes (a, count) != instance_takes (b, count))
      return false;
  for (size_t i = 0; i < past; i++)
    if (!equivalent_types (instance_type (a, i), instance_type (b, i)))
      return false;
  return compare_demands (NULL, 0, a, b) == DEMANDS_SAME;
}

/* REPLACED, and the specialisations of INSTANCE's own module that accept just
   what it does.  They could only ever be ambiguous with it.  */
static SCM
add_equivalents (const struct table *table, const struct instance *instance,
                 SCM replaced)
{
  SCM module = site_module (instance->site);
  if (!scm_is_symbol (module))
    return replaced;
  const struct candidates *peers = filing_peers (&table->filing, instance);
  for (const struct instance *other
       = filing_before (&table->filing, peers, NEWEST);
       other; other = filing_before (&table->filing, peers, other->serial))
    if (scm_is_eq (module, site_module (other->site))
        && scm_is_false (scm_memq (to_scm (other), replaced))
        && equivalent (instance, other))
      replaced = scm_cons (to_scm (other), replaced);
  return replaced;
}

static void
take_place (struct instance *instance, const struct instance *former)
{
  SCM site = scm_vector_copy (former->site);
  SCM_SIMPLE_VECTOR_SET (site, SITE_METHOD_NAMES,
                         site_method_names (instance->site));
  instance->site = site;
  instance->serial = former->serial;
  layer_own_annex (&instance->layer)->loading
      = layer_annex (&former->layer)->loading;
}

/* Declare the list INSTANCES, of CLASS, all at once.  Returns the list of those
   replaced; or a vector of one that is refused and the one in its way.  */
static SCM
add_at_top_level (struct class *class, SCM instances)
{
  SCM former = scm_fluid_ref (renewed);
  for (;;)
    {
      struct table *const old = class_table (class);
      struct table *new = old;
      SCM all_replaced = SCM_EOL;
      SCM moved = SCM_EOL; /* An alist from instances to those they replace.  */
      for (SCM rest = instances; scm_is_pair (rest); rest = SCM_CDR (rest))
        {
          struct instance *instance = from_scm (SCM_CAR (rest));
          check_methods (old->definition, instance);
          SCM replaced = replaced_by (new, instance);
          if (class->is_overload)
            {
              SCM obstacle = foreign_instance (replaced, instance);
              if (scm_is_true (obstacle))
                return scm_vector (scm_list_2 (SCM_CAR (rest), obstacle));
              replaced = add_equivalents (new, instance, replaced);
            }
          if (scm_is_true (scm_memq (former, replaced)))
            take_place (instance, from_scm (former));
          else if (place_instance (new, instance, replaced)
                   && scm_is_pair (replaced))
            moved = scm_acons (SCM_CAR (rest), SCM_CAR (replaced), moved);
          new = table_with (table_without_all (new, replaced), instance);
          all_replaced = scm_append (scm_list_2 (replaced, all_replaced));
        }
      if (!change_answers (old, new))
        continue;
      for (; scm_is_pair (instances); instances = SCM_CDR (instances))
        {
          SCM replaced = scm_assq_ref (moved, SCM_CAR (instances));
          warn_of_hiding (old, new, from_scm (SCM_CAR (instances)),
                          scm_is_true (replaced) ? from_scm (replaced) : NULL);
        }
      return all_replaced;
    }
}

/* One that the top level has too keeps
   its serial, which is higher than any in an older snapshot.  */
struct layer *
layer_with (struct layer *layer, struct instance *instance)
{
  struct table *table = layer_as_table (layer);
  if (layer->below)
    {
      instance->serial = table->next_serial;
      instance->layer.below = layer->below;
    }
  return &table_with (table_without_all (table, replaced_by (table, instance)),
                      instance)
              ->layer;
}

static void
add_to_cell (struct cell *cell, SCM instances)
{
  struct layer *old = front_layer (&cell->header), *new = NULL;
  /* A snapshot of the top level is outside any `let-instance'.  */
  if (!old->below)
    add_at_top_level (old->class, instances);
  do
    {
      new = old;
      for (SCM rest = instances; scm_is_pair (rest); rest = SCM_CDR (rest))
        {
          struct instance *instance = from_scm (SCM_CAR (rest));
          check_methods (class_definition (old->class), instance);
          new = layer_with (new, instance);
        }
    }
  while (!atomic_compare_exchange_strong (&cell->layer, &old, new));
}

/* Primitives.  */

/* An instance goes into one table only, since that sets its serial.  */
struct instance *
claim_instance (SCM object, const char *who)
{
  struct instance *instance = checked_instance (object, who);
  if (instance->is_claimed)
    wrong_type (who, "an instance that is not declared yet", object);
  instance_describe_types (instance);
  instance->is_claimed = true;
  return instance;
}

/* INSTANCES is a list of one or more, of one class.  */
static SCM
declare_x (SCM scope, SCM instances)
{
  const char *const who = "define-instance";
  struct class *class = checked_instance (checked_length (instances, who)
                                              ? SCM_CAR (instances)
                                              : instances,
                                          who)
                            ->layer.class;
  struct layer *front = scope_front (scope, class, who);
  if (front && front->tag != cell_tag)
    wrong_type (who, "a scope that can change", scope);
  for (SCM rest = instances; scm_is_pair (rest); rest = SCM_CDR (rest))
    {
      const struct layer *lone = &checked_instance (SCM_CAR (rest), who)->layer;
      if (lone->below || lone->class != class)
        wrong_type (who, "instances of one class that are not local",
                    instances);
      claim_instance (SCM_CAR (rest), who);
    }
  if (!front)
    return add_at_top_level (class, instances);
  add_to_cell ((struct cell *)front, instances);
  return SCM_EOL;
}

/* For a later binding of one class in one `let-instance': where the class
   ranks, OBJECT joins the layer below it, to be ranked with that.  It is a lone
   instance, or a result of `%local-table'.  */
static SCM
join_below (SCM object)
{
  const char *const who = "let-instance";
  const bool is_table = has_tag (object, table_tag);
  SCM only = is_table ? scm_car (layer_instances (from_scm (object))) : object;
  const struct layer *lone = &checked_instance (only, who)->layer;
  if (!class_definition (lone->class)->ranked || !lone->below
      || !lone->below->below)
    return object;
  return to_scm (layer_with (lone->below, claim_instance (only, who)));
}

/* A layer over SCOPE for a generic INSTANCE.  Only plans test its demands, so
   it cannot be a lone one.  */
static SCM
local_table (SCM scope, SCM object)
{
  const char *const who = "let-instance";
  struct instance *instance = checked_instance (object, who);
  if (instance->is_claimed || instance->layer.below)
    wrong_type (who, "an instance that is not declared yet", object);
  instance->layer.below = scope_layer (scope, instance->layer.class, who);
  return to_scm (layer_as_table (&instance->layer));
}

static SCM
remove_x (SCM object, SCM predicates, SCM site)
{
  const char *const who = "remove-instance!";
  struct class *class = checked_class (object, who);
  const struct signature signature
      = checked_signature (class, predicates, site, who);
  struct signature with_rest = signature;
  with_rest.rest = SCM_UNDEFINED;
  for (;;)
    {
      struct table *old = class_table (class);
      SCM found = layer_declared_for (&old->layer, &signature);
      if (scm_is_null (found))
        found = layer_declared_for (&old->layer, &with_rest);
      if (scm_is_null (found)
          || change_answers (old, table_without_all (old, found)))
        return scm_from_bool (scm_is_pair (found));
    }
}

/* Returns #t, or why the declaration is refused.  */
static SCM
declare_subtype_x (SCM sub, SCM super)
{
  const char *const who = "declare-subtype!";
  const struct type *sub_type = describe_predicate (sub, who);
  const struct type *super_type = describe_predicate (super, who);
  scm_dynwind_begin (0);
  scm_dynwind_block_asyncs ();
  const enum declared result = type_declare_within (sub_type, super_type);
  if (result == DECLARED)
    change_answers (NULL, NULL);
  scm_dynwind_end ();
  return result == DECLARED_CYCLE      ? scm_from_utf8_symbol ("cycle")
         : result == DECLARED_DISJOINT ? scm_from_utf8_symbol ("disjoint")
                                       : SCM_BOOL_T;
}

void
init_add_remove (void)
{
  renewed = scm_make_fluid ();
}

void
define_add_remove_primitives (void)
{
  scm_c_define ("%renewed", renewed);
  scm_c_export ("%renewed", NULL);
  define_primitive ("%declare!", 2, 0, declare_x);
  define_primitive ("%join-below", 1, 0, join_below);
  define_primitive ("%remove!", 3, 0, remove_x);
  define_primitive ("%local-table", 2, 0, local_table);
  define_primitive ("%declare-subtype!", 2, 0, declare_subtype_x);
}
