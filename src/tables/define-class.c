/* Defining classes and overloads, and defining a class again.  */

#include "tables/define-class.h"

#include "tables/publish.h"

static const char who[] = "define-class";

/* The arguments of one `define-class'.  */
struct request
{
  bool ranked, late, partial;
  SCM supers, minimal, operations, notes;
};

static SCM
not_given (const struct instance *instance, SCM names)
{
  SCM missing = SCM_EOL;
  for (; scm_is_pair (names); names = SCM_CDR (names))
    if (scm_is_false (instance_given_method (instance, SCM_CAR (names))))
      missing = scm_cons (SCM_CAR (names), missing);
  return scm_reverse_x (missing, SCM_EOL);
}

SCM
definition_missing_methods (const struct definition *definition,
                            const struct instance *instance)
{
  SCM missing = SCM_EOL;
  for (SCM names = not_given (instance, definition->operation_names);
       scm_is_pair (names); names = SCM_CDR (names))
    if (scm_is_false (
            definition_spec (definition, SCM_CAR (names))->default_maker))
      missing = scm_cons (SCM_CAR (names), missing);
  if (scm_is_pair (missing) || scm_is_null (definition->minimal))
    return scm_reverse_x (missing, SCM_EOL);

  for (SCM sets = definition->minimal; scm_is_pair (sets);
       sets = SCM_CDR (sets))
    if (scm_is_null (not_given (instance, SCM_CAR (sets))))
      return SCM_EOL;
  return not_given (instance, SCM_CAR (definition->minimal));
}

/* Specs.  */

static struct operation *
make_operation (struct class *class, SCM name, size_t index)
{
  struct operation *operation
      = allocate_smob (operation_tag, sizeof *operation);
  operation->class = class;
  operation->name = name;
  operation->index = index;
  operation->procedure = operation->hook = SCM_BOOL_F;
  operation->shortcuts[0] = operation->shortcuts[1] = SCM_BOOL_F;
  operation->make_driver
      = class->is_overload
            ? scheme_procedure ("overload dispatch", "overload-driver")
            : scheme_procedure ("kernel run dispatch", "operation-driver");
  operation->driver
      = scm_call_2 (operation->make_driver, to_scm (operation), SCM_BOOL_F);
  return operation;
}

static struct spec *
make_spec (struct operation *operation, enum spec_role role, size_t arity)
{
  struct spec *spec = allocate (sizeof *spec + arity * sizeof (size_t));
  spec->operation = operation;
  spec->role = role;
  spec->default_maker = spec->fallback = SCM_BOOL_F;
  spec->arity = arity;
  return spec;
}

static const struct spec *
membership_spec (struct class *class)
{
  struct spec *spec
      = make_spec (make_operation (class, scm_from_utf8_symbol ("instance-of?"),
                                   MEMBERSHIP_INDEX),
                   SPEC_MEMBERSHIP, class->variable_count);
  for (size_t i = 0; i < spec->arity; i++)
    spec->variables[i] = i;
  return spec;
}

/* FORM is (name default-maker variable-or-#f ...).  */
static struct spec *
operation_spec_from (struct operation *operation, SCM form, bool ranked)
{
  SCM variables = scm_cddr (form);
  struct spec *spec
      = make_spec (operation, SPEC_OPERATION, checked_length (variables, who));
  spec->ranked = ranked;
  if (scm_is_true (scm_cadr (form)))
    spec->default_maker = checked_procedure (scm_cadr (form), who);
  for (size_t i = 0; i < spec->arity; i++, variables = scm_cdr (variables))
    spec->variables[i]
        = scm_is_false (scm_car (variables))
              ? UNMARKED
              : checked_index (scm_car (variables),
                               operation->class->variable_count, who);
  return spec;
}

/* An operation that OLD had keeps its object and its index.  */
static void
define_specs (struct definition *definition, struct class *class,
              const struct definition *old, SCM forms)
{
  const size_t old_count = old ? old->spec_count : 1;
  const struct spec **specs = allocate (
      (old_count + checked_length (forms, who)) * sizeof (struct spec *));
  specs[MEMBERSHIP_INDEX]
      = old ? old->specs[MEMBERSHIP_INDEX] : membership_spec (class);
  for (size_t i = 1; i < old_count; i++)
    specs[i] = make_spec (old->specs[i]->operation, SPEC_GONE, 0);
  definition->specs = specs;
  definition->spec_count = old_count;

  SCM names = SCM_EOL;
  for (; scm_is_pair (forms); forms = SCM_CDR (forms))
    {
      SCM form = SCM_CAR (forms);
      if (checked_length (form, who) < 2)
        wrong_type (who, "an operation", form);
      SCM name = checked_symbol (SCM_CAR (form), who);
      const struct spec *known = definition_spec (definition, name);
      struct operation *operation
          = known ? known->operation
                  : make_operation (class, name, definition->spec_count++);
      struct spec *spec
          = operation_spec_from (operation, form, definition->ranked);
      if (old && operation->index < old_count)
        spec->fallback = old->specs[operation->index]->fallback;
      for (SCM sets = definition->minimal; scm_is_pair (sets);
           sets = SCM_CDR (sets))
        spec->is_minimal |= scm_is_true (scm_memq (name, SCM_CAR (sets)));
      specs[operation->index] = spec;
      names = scm_cons (name, names);
    }
  definition->operation_names = scm_reverse_x (names, SCM_EOL);
}

/* Definitions.  */

/* FORM is (superclass variable ...).  */
static struct superclass
superclass_from (const struct class *class, SCM form)
{
  const size_t length = checked_length (form, who);
  struct class *super = checked_class (length ? SCM_CAR (form) : form, who);
  if (super->is_overload || length - 1 != super->variable_count)
    refuse ("wrong-number-of-args", who,
            "superclass ~A now has ~A variable(s); compile ~A again",
            scm_list_3 (super->name, scm_from_size_t (super->variable_count),
                        class->name));
  if (class_extends (super, class))
    refuse ("misc-error", who, "~A cannot extend ~A: it would extend itself",
            scm_list_2 (class->name, super->name));

  size_t *variables = allocate (length * sizeof *variables);
  form = SCM_CDR (form);
  for (size_t i = 0; i + 1 < length; i++, form = scm_cdr (form))
    variables[i] = checked_index (scm_car (form), class->variable_count, who);
  return (struct superclass){ super, variables };
}

static SCM
checked_minimal (SCM sets)
{
  checked_length (sets, who);
  SCM copy = SCM_EOL;
  for (; scm_is_pair (sets); sets = SCM_CDR (sets))
    {
      checked_length (SCM_CAR (sets), who);
      copy = scm_cons (scm_list_copy (SCM_CAR (sets)), copy);
    }
  return scm_reverse_x (copy, SCM_EOL);
}

static const struct definition *
make_definition (struct class *class, const struct definition *old,
                 const struct request *request)
{
  struct definition *definition = allocate (sizeof *definition);
  definition->ranked = request->ranked;
  definition->late = request->late;
  definition->partial = request->partial;
  definition->minimal = checked_minimal (request->minimal);
  definition->notes = request->notes;

  const SCM *forms
      = list_to_array (request->supers, &definition->super_count, who);
  struct superclass *supers
      = allocate ((definition->super_count + 1) * sizeof *supers);
  for (size_t i = 0; i < definition->super_count; i++)
    supers[i] = superclass_from (class, forms[i]);
  definition->supers = supers;

  define_specs (definition, class, old, request->operations);
  return definition;
}

static struct class *
allocate_class (SCM name)
{
  struct class *class = allocate_smob (class_tag, sizeof *class);
  class->name = checked_symbol (name, who);
  class->doubles = scm_make_fluid ();
  class->before_instances = SCM_BOOL_F;
  atomic_init (&class->table, make_table (class, NULL));
  return class;
}

/* Primitives.  */

static SCM
make_class (SCM name, SCM variable_count, SCM ranked, SCM late, SCM partial,
            SCM supers, SCM minimal, SCM operations, SCM notes)
{
  const struct request request = { scm_is_true (ranked),
                                   scm_is_true (late),
                                   scm_is_true (partial),
                                   supers,
                                   minimal,
                                   operations,
                                   notes };
  struct class *class = allocate_class (name);
  class->variable_count
      = checked_index (variable_count, PREDICATE_LIMIT + 1, who);
  class_table (class)->definition = make_definition (class, NULL, &request);
  return to_scm (class);
}

/* Returns (instance missing-operation ...) for each instance dropped.  */
static SCM
redefine_class_x (SCM object, SCM ranked, SCM late, SCM partial, SCM supers,
                  SCM minimal, SCM operations, SCM notes)
{
  const struct request request = { scm_is_true (ranked),
                                   scm_is_true (late),
                                   scm_is_true (partial),
                                   supers,
                                   minimal,
                                   operations,
                                   notes };
  struct class *class = checked_class (object, who);
  if (class->is_overload)
    wrong_type (who, "a class that is no overload", object);
  for (;;)
    {
      struct table *old = class_table (class);
      struct table *new = table_copy (old);
      new->definition = make_definition (class, old->definition, &request);

      SCM dropped = SCM_EOL;
      for (SCM rest = layer_instances (&old->layer); scm_is_pair (rest);
           rest = SCM_CDR (rest))
        {
          struct instance *instance = from_scm (SCM_CAR (rest));
          SCM missing = definition_missing_methods (new->definition, instance);
          if (scm_is_pair (missing))
            {
              new = table_without (new, instance);
              dropped = scm_acons (to_scm (instance), missing, dropped);
            }
        }
      if (change_answers (old, new))
        return dropped;
    }
}

static const struct definition *
overload_definition (struct operation *operation, SCM fallback)
{
  struct spec *spec = make_spec (operation, SPEC_OVERLOAD, 0);
  spec->ranked = true;
  if (scm_is_true (fallback))
    spec->fallback = checked_procedure (fallback, "declare-overload");
  const struct spec **specs = allocate (2 * sizeof (struct spec *));
  specs[MEMBERSHIP_INDEX] = specs[1] = spec;

  struct definition *definition = allocate (sizeof *definition);
  *definition
      = (struct definition){ .specs = specs,
                             .spec_count = 2,
                             .ranked = true,
                             .late = true,
                             .operation_names = scm_list_1 (operation->name),
                             .minimal = SCM_EOL,
                             .notes = SCM_BOOL_F };
  return definition;
}

/* Returns the overload's one operation.  */
static SCM
make_overload (SCM name, SCM fallback)
{
  struct class *class = allocate_class (name);
  class->is_overload = true;
  class_table (class)->filing.by_names = true;
  /* The method has a fixed name, for an overload may be imported under any.  */
  struct operation *operation
      = make_operation (class, scm_from_utf8_symbol ("call"), 1);
  class_table (class)->definition = overload_definition (operation, fallback);
  return to_scm (operation);
}

static const struct definition *
with_fallback (const struct definition *old, const struct operation *operation,
               SCM fallback)
{
  const struct spec *former = old->specs[operation->index];
  struct spec *spec
      = make_spec (former->operation, former->role, former->arity);
  *spec = *former;
  spec->fallback = fallback;
  for (size_t i = 0; i < former->arity; i++)
    spec->variables[i] = former->variables[i];

  const struct spec **specs
      = allocate (old->spec_count * sizeof (struct spec *));
  for (size_t i = 0; i < old->spec_count; i++)
    specs[i] = old->specs[i] == former ? spec : old->specs[i];
  struct definition *definition = allocate (sizeof *definition);
  *definition = *old;
  definition->specs = specs;
  return definition;
}

static SCM
set_fallback_x (SCM object, SCM fallback)
{
  const char *const name = "%set-fallback!";
  const struct operation *operation = checked_operation (object, name);
  if (operation->index == MEMBERSHIP_INDEX)
    wrong_type (name, "an operation that has methods", object);
  if (scm_is_true (fallback))
    checked_procedure (fallback, name);
  for (;;)
    {
      struct table *old = class_table (operation->class);
      struct table *new = table_copy (old);
      new->definition = with_fallback (old->definition, operation, fallback);
      if (change_answers (old, new))
        return SCM_UNSPECIFIED;
    }
}

/* So that what only matters once CLASS has an instance, local ones included,
   costs nothing until then.  Threads that race may each call THUNK.  */
static SCM
before_instances_x (SCM class, SCM thunk)
{
  const char *const name = "%before-instances!";
  checked_class (class, name)->before_instances
      = checked_procedure (thunk, name);
  return SCM_UNSPECIFIED;
}

static SCM
hook (SCM operation)
{
  return operation_hook (checked_operation (operation, "%operation-hook"));
}

/* Make NEW the hook, unless OLD no longer is, and return whether it did.  The
   car of a hook takes the arguments of a method.  */
static SCM
replace_hook_x (SCM object, SCM old, SCM new)
{
  const char *const name = "%replace-hook!";
  struct operation *operation = checked_operation (object, name);
  if (!scm_is_eq (new, SCM_BOOL_F))
    checked_procedure (scm_is_pair (new) ? SCM_CAR (new) : SCM_BOOL_F, name);
  return scm_from_bool (
      __atomic_compare_exchange_n (&operation->hook, &old, new, false,
                                   __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)
      && change_answers (NULL, NULL));
}

void
define_class_definition_primitives (void)
{
  define_primitive ("%make-class", 9, 0, make_class);
  define_primitive ("%redefine-class!", 8, 0, redefine_class_x);
  define_primitive ("%make-overload", 2, 0, make_overload);
  define_primitive ("%set-fallback!", 2, 0, set_fallback_x);
  define_primitive ("%before-instances!", 2, 0, before_instances_x);
  define_primitive ("%operation-hook", 1, 0, hook);
  define_primitive ("%replace-hook!", 3, 0, replace_hook_x);
}
