/* Classes and operations: what they are, and what can be asked of them.  */

#include "tables/class.h"

#include "types/known.h"

scm_t_bits class_tag, operation_tag;

/* A default is made for each instance, since `next-instance' in it must know
   where to go on from.  The maker only returns a closure.  */
struct made_default
{
  const struct spec *spec;
  SCM method;
  const struct made_default *next;
};

SCM
instance_default (struct instance *instance, const struct spec *spec)
{
  if (scm_is_false (spec->default_maker))
    return SCM_BOOL_F;
  const struct made_default *older = layer_annex (&instance->layer)->defaults;
  for (const struct made_default *made = older; made; made = made->next)
    if (made->spec == spec)
      return made->method;
    else if (made->spec->operation == spec->operation)
      older = NULL; /* The class has been defined again.  */
  SCM method = scm_call_1 (spec->default_maker, to_scm (instance));
  struct made_default *made = allocate (sizeof *made);
  *made = (struct made_default){ spec, method, older };
  layer_own_annex (&instance->layer)->defaults = made;
  return method;
}

bool
definition_marks_any (const struct definition *definition)
{
  for (size_t i = 1; i < definition->spec_count; i++)
    if (spec_marks_any (definition->specs[i]))
      return true;
  return false;
}

const struct spec *
definition_spec (const struct definition *definition, SCM name)
{
  for (size_t i = 0; i < definition->spec_count; i++)
    if (i != MEMBERSHIP_INDEX
        && scm_is_eq (definition->specs[i]->operation->name, name))
      return definition->specs[i];
  return NULL;
}

static NOINLINE const struct ancestry *
trace_ancestry (struct class *class)
{
  const uintptr_t epoch = current_epoch ();
  SCM found = scm_list_1 (to_scm (class));
  SCM last = found;
  size_t count = 0;
  for (SCM rest = found; scm_is_pair (rest); rest = SCM_CDR (rest), count++)
    {
      const struct definition *definition
          = class_definition (from_scm (SCM_CAR (rest)));
      for (size_t i = 0; i < definition->super_count; i++)
        {
          SCM super = to_scm (definition->supers[i].class);
          if (scm_is_false (scm_memq (super, found)))
            {
              SCM_SETCDR (last, scm_list_1 (super));
              last = SCM_CDR (last);
            }
        }
    }

  struct ancestry *ancestry
      = allocate (sizeof *ancestry + count * sizeof (struct class *));
  ancestry->epoch = epoch;
  for (; scm_is_pair (found); found = SCM_CDR (found))
    ancestry->classes[ancestry->count++] = from_scm (SCM_CAR (found));
  atomic_store_explicit (&class->ancestry, ancestry, memory_order_release);
  return ancestry;
}

const struct ancestry *
class_ancestry (struct class *class)
{
  const struct ancestry *ancestry
      = atomic_load_explicit (&class->ancestry, memory_order_acquire);
  return ancestry && ancestry->epoch == current_epoch ()
             ? ancestry
             : trace_ancestry (class);
}

bool
class_extends (struct class *class, const struct class *ancestor)
{
  if (class == ancestor)
    return true;
  const struct ancestry *ancestry = class_ancestry (class);
  for (size_t i = 1; i < ancestry->count; i++)
    if (ancestry->classes[i] == ancestor)
      return true;
  return false;
}

struct signature
checked_signature (const struct class *class, SCM predicates, SCM site,
                   const char *who)
{
  struct signature signature
      = { .rest = SCM_BOOL_F, .site = checked_site (site, who) };
  signature.types = describe_predicates (predicates, &signature.count, who);
  if (!class->is_overload && signature.count != class->variable_count)
    refuse ("wrong-number-of-args", who,
            "class ~A takes ~A predicate(s), not ~A",
            scm_list_3 (class->name, scm_from_size_t (class->variable_count),
                        scm_from_size_t (signature.count)));
  return signature;
}

/* Primitives.  */

static SCM
class_p (SCM object)
{
  return scm_from_bool (has_tag (object, class_tag));
}

static SCM
class_name (SCM class)
{
  return checked_class (class, "predicate-class-name")->name;
}

/* Or #f for an overload, which has no fixed number.  */
static SCM
class_variable_count (SCM object)
{
  const struct class *class = checked_class (object, "%class-variable-count");
  return class->is_overload ? SCM_BOOL_F
                            : scm_from_size_t (class->variable_count);
}

static SCM
class_instance_count (SCM class)
{
  return scm_from_size_t (
      class_table (checked_class (class, "%class-instance-count"))->count);
}

static SCM
class_instances (SCM class)
{
  return layer_instances (
      &class_table (checked_class (class, "%class-instances"))->layer);
}

/* Those at top level that were declared for just these PREDICATES, which
   were written at SITE.  */
static SCM
class_instances_for (SCM object, SCM predicates, SCM site)
{
  const char *const who = "%class-instances-for";
  const struct class *class = checked_class (object, who);
  const struct signature signature
      = checked_signature (class, predicates, site, who);
  return layer_declared_for (&class_table (class)->layer, &signature);
}

static SCM
class_ranked_p (SCM class)
{
  return scm_from_bool (
      class_definition (checked_class (class, "%class-ranked?"))->ranked);
}

static SCM
class_partial_p (SCM class)
{
  return scm_from_bool (
      class_definition (checked_class (class, "%class-partial?"))->partial);
}

static SCM
class_late_p (SCM class)
{
  return scm_from_bool (
      class_definition (checked_class (class, "%class-late?"))->late);
}

static SCM
class_notes (SCM class)
{
  return class_definition (checked_class (class, "%class-notes"))->notes;
}

static SCM
class_operation_names (SCM class)
{
  return scm_list_copy (
      class_definition (checked_class (class, "predicate-class-operations"))
          ->operation_names);
}

/* NAME #f is the operation behind `instance-of?'.  Returns #f for none.  */
static SCM
class_operation (SCM class, SCM name)
{
  const struct definition *definition
      = class_definition (checked_class (class, "%class-operation"));
  const struct spec *spec = scm_is_false (name)
                                ? definition->specs[MEMBERSHIP_INDEX]
                                : definition_spec (definition, name);
  return spec ? to_scm (spec->operation) : SCM_BOOL_F;
}

static SCM
variable_list (const size_t *variables, size_t count)
{
  SCM list = SCM_EOL;
  while (count-- > 0)
    list = scm_cons (variables[count] == UNMARKED
                         ? SCM_BOOL_F
                         : scm_from_size_t (variables[count]),
                     list);
  return list;
}

/* A list of (superclass variable ...).  */
static SCM
class_supers (SCM class)
{
  const struct definition *definition = class_definition (
      checked_class (class, "predicate-class-superclasses"));
  SCM supers = SCM_EOL;
  for (size_t i = definition->super_count; i-- > 0;)
    {
      const struct superclass *super = &definition->supers[i];
      supers = scm_acons (
          to_scm (super->class),
          variable_list (super->variables, super->class->variable_count),
          supers);
    }
  return supers;
}

static SCM
operation_class (SCM operation)
{
  return to_scm (checked_operation (operation, "%operation-class")->class);
}

static SCM
operation_name (SCM object)
{
  const struct operation *operation
      = checked_operation (object, "%operation-name");
  return operation->class->is_overload ? operation->class->name
                                       : operation->name;
}

static SCM
operation_variables (SCM operation)
{
  const struct spec *spec
      = operation_spec (checked_operation (operation, "%operation-variables"));
  return variable_list (spec->variables, spec->arity);
}

static SCM
operation_procedure (SCM operation)
{
  return checked_operation (operation, "%operation-procedure")->procedure;
}

static SCM
set_operation_procedure_x (SCM operation, SCM procedure)
{
  const char *const who = "%set-operation-procedure!";
  checked_operation (operation, who)->procedure
      = checked_procedure (procedure, who);
  return SCM_UNSPECIFIED;
}

/* That of an overload; a class's is the library's own affair.  */
static SCM
operation_fallback (SCM operation)
{
  const struct spec *spec
      = operation_spec (checked_operation (operation, "%operation-fallback"));
  return spec->role == SPEC_OVERLOAD ? spec->fallback : SCM_BOOL_F;
}

static int
print_class (SCM class, SCM port, scm_print_state *state SCM_UNUSED)
{
  scm_call_2 (scheme_procedure ("kernel messages describe", "print-class"),
              class, port);
  return 1;
}

static int
print_operation (SCM object, SCM port, scm_print_state *state SCM_UNUSED)
{
  scm_puts ("#<operation ", port);
  scm_display (operation_name (object), port);
  scm_puts (">", port);
  return 1;
}

void
init_class (void)
{
  class_tag = scm_make_smob_type ("predicate-class", 0);
  scm_set_smob_print (class_tag, print_class);
  operation_tag = scm_make_smob_type ("class-operation", 0);
  scm_set_smob_print (operation_tag, print_operation);
}

void
define_class_primitives (void)
{
  define_primitive ("%class?", 1, 0, class_p);
  define_primitive ("%class-name", 1, 0, class_name);
  define_primitive ("%class-variable-count", 1, 0, class_variable_count);
  define_primitive ("%class-instance-count", 1, 0, class_instance_count);
  define_primitive ("%class-instances", 1, 0, class_instances);
  define_primitive ("%class-instances-for", 3, 0, class_instances_for);
  define_primitive ("%class-ranked?", 1, 0, class_ranked_p);
  define_primitive ("%class-partial?", 1, 0, class_partial_p);
  define_primitive ("%class-late?", 1, 0, class_late_p);
  define_primitive ("%class-notes", 1, 0, class_notes);
  define_primitive ("%class-operation-names", 1, 0, class_operation_names);
  define_primitive ("%class-operation", 2, 0, class_operation);
  define_primitive ("%class-supers", 1, 0, class_supers);
  define_primitive ("%operation-class", 1, 0, operation_class);
  define_primitive ("%operation-name", 1, 0, operation_name);
  define_primitive ("%operation-variables", 1, 0, operation_variables);
  define_primitive ("%operation-fallback", 1, 0, operation_fallback);
  define_primitive ("%operation-procedure", 1, 0, operation_procedure);
  define_primitive ("%set-operation-procedure!", 2, 0,
                    set_operation_procedure_x);
}
