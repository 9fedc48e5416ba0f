/* Finding ambiguous, shadowed and unsupported instances.  The arguments that
   an instance accepts are a tuple type, so the subtype prover can tell whether
   other instances cover them, alone or together.  A predicate that the core
   does not know is taken to accept something.  */

#include "dispatch/problems.h"

#include "dispatch/rank.h"
#include "tables/demand.h"
#include "types/shallow.h"
#include "types/subtype.h"
#include "types/value-type.h"

static const struct type *
intersection (const struct type *a, const struct type *b)
{
  return type_compose (TYPE_INTERSECTION, SCM_BOOL_F,
                       (const struct type *[]){ a, b }, 2);
}

static const struct type *
union_of (SCM types)
{
  size_t count = 0;
  const SCM *array = list_to_array (types, &count, "dispatch-problems");
  const struct type **parts
      = allocate ((count + 1) * sizeof (const struct type *));
  for (size_t i = 0; i < count; i++)
    parts[i] = from_scm (array[i]);
  return type_compose (TYPE_UNION, SCM_BOOL_F, parts, count);
}

/* Which class variable goes where, in an argument list.  */
struct layout
{
  const size_t *variables; /* NULL for 0, 1, 2...  */
  size_t count;
};

static struct layout
call_layout (const struct spec *spec, size_t count)
{
  return (struct layout){ spec->role == SPEC_OVERLOAD ? NULL : spec->variables,
                          count };
}

static size_t
variable_at (struct layout layout, size_t position)
{
  return layout.variables ? layout.variables[position] : position;
}

static const struct type *
type_at (const struct instance *instance, struct layout layout, size_t position)
{
  const size_t variable = variable_at (layout, position);
  return variable == UNMARKED ? anything_type
                              : instance_type (instance, variable);
}

static bool
demands_any (const struct instance *instance, struct layout layout)
{
  for (size_t i = 0; instance->is_generic && i < layout.count; i++)
    for (size_t k = 0; k < i; k++)
      {
        const size_t a = variable_at (layout, i), b = variable_at (layout, k);
        if (a != UNMARKED && b != UNMARKED && demands_one_type (instance, a, b))
          return true;
      }
  return false;
}

static const struct type *
bounds (const struct instance *instance, struct layout layout)
{
  const struct type **parts
      = allocate ((layout.count + 1) * sizeof (const struct type *));
  for (size_t i = 0; i < layout.count; i++)
    parts[i] = type_at (instance, layout, i);
  return type_tuple (SCM_BOOL_F, parts, layout.count);
}

/* No type says what a demand does, so it counts as an unknown predicate.  */
static const struct type *
accepted (const struct instance *instance, struct layout layout)
{
  const struct type *tuple = bounds (instance, layout);
  return demands_any (instance, layout)
             ? intersection (tuple, type_leaf (TYPE_UNKNOWN, to_scm (instance),
                                               SCM_BOOL_F, ALL_KINDS, 0))
             : tuple;
}

static bool
shallowly_apart (const struct instance *a, struct layout a_layout,
                 const struct instance *b, struct layout b_layout)
{
  for (size_t i = 0; i < a_layout.count; i++)
    if (shallowly_disjoint (NEW_PROOF, type_at (a, a_layout, i),
                            type_at (b, b_layout, i)))
      return true;
  return false;
}

static SCM
problem (const char *kind, SCM details)
{
  return scm_cons (scm_from_utf8_symbol (kind), details);
}

/* Ambiguity.  */

static bool
literal_within (const struct type *literals, const struct type *type)
{
  for (SCM rest = type_literals (literals); scm_is_pair (rest);
       rest = SCM_CDR (rest))
    if (!(value_kinds (SCM_CAR (rest)) & ~type->sure)
        || (type->form == TYPE_LITERALS
            && type_has_literal (type, SCM_CAR (rest))))
      return true;
  return false;
}

static bool surely_overlap (const struct type *a, const struct type *b,
                            struct proof *proof);

/* Whether some piece of A shows that it overlaps B.  */
static bool
overlaps_by_piece (const struct type *a, const struct type *b,
                   struct proof *proof)
{
  if (type_within_in (proof, a, b))
    return !type_disjoint_in (proof, a, a);
  if (a->form == TYPE_LITERALS)
    return literal_within (a, b);
  if (a->form == TYPE_UNION || type_is_wrapper (a))
    for (size_t i = 0; i < a->count && a->parts[i]; i++)
      if (surely_overlap (a->parts[i], b, proof))
        return true;
  if (a->form != TYPE_PAIR || (b->form != TYPE_PAIR && b->form != TYPE_LIST))
    return false;
  return surely_overlap (a->parts[0], b->parts[0], proof)
         && surely_overlap (a->parts[1], b->form == TYPE_LIST ? b : b->parts[1],
                            proof);
}

static bool
surely_overlap (const struct type *a, const struct type *b, struct proof *proof)
{
  /* A pair that comes again inside itself shows no value.  */
  static const bool yes = true, no = false;
  const void **known
      = proof_memo (proof, TOPIC_OVERLAP, (uintptr_t)a, (uintptr_t)b);
  if (*known)
    return *known == &yes;
  *known = &no;
  if (shallowly_disjoint (proof, a, b) || !proof_enter (proof))
    return false;
  /* All `vector-of' types have the empty vector.  */
  const bool overlap
      = a->sure & b->sure || (a->form == TYPE_VECTOR && b->form == TYPE_VECTOR)
        || overlaps_by_piece (a, b, proof) || overlaps_by_piece (b, a, proof);
  *proof_memo (proof, TOPIC_OVERLAP, (uintptr_t)a, (uintptr_t)b)
      = overlap ? &yes : &no;
  return proof_leave (proof, overlap);
}

static bool
takes (const struct spec *spec, const struct instance *instance, size_t count)
{
  return spec->role != SPEC_OVERLOAD || instance_takes (instance, count);
}

/* Whether B surely has arguments that meet what A demands at POSITION.  */
static bool
meets_demand (const struct spec *spec, struct layout layout,
              const struct instance *a, const struct instance *b,
              size_t position)
{
  const size_t leader = demand_leader (spec, a, position);
  return leader == position
         || surely_overlap (type_at (b, layout, leader),
                            type_at (b, layout, position), NEW_PROOF);
}

/* What THIRD, which beats A and B, takes of the calls that they share.  Where
   its demand may always be met there, no ambiguity is proved.  */
static const struct type *
settled (const struct spec *spec, struct layout layout,
         const struct instance *third, const struct instance *a,
         const struct instance *b)
{
  if (demands_any (third, layout)
      && (demands_any (a, layout) || demands_any (b, layout)))
    return anything_type;
  for (size_t i = 0; i < layout.count; i++)
    {
      const size_t k = demand_leader (spec, third, i);
      if (k != i
          && kinds_mix_types (
              (type_at (a, layout, i)->may & type_at (b, layout, i)->may)
              | (type_at (a, layout, k)->may & type_at (b, layout, k)->may)))
        return accepted (third, layout);
    }
  return bounds (third, layout);
}

static bool
ambiguous_at (const struct spec *spec, size_t count, const struct instance *a,
              const struct instance *b, SCM instances)
{
  const struct layout layout = call_layout (spec, count);
  if (!takes (spec, a, count) || !takes (spec, b, count)
      || shallowly_apart (a, layout, b, layout)
      || rank_beats (spec, count, a, b) || rank_beats (spec, count, b, a))
    return false;
  for (size_t i = 0; i < count; i++)
    if (!surely_overlap (type_at (a, layout, i), type_at (b, layout, i),
                         NEW_PROOF)
        || !meets_demand (spec, layout, a, b, i)
        || !meets_demand (spec, layout, b, a, i))
      return false;

  SCM settlers = SCM_EOL;
  for (; scm_is_pair (instances); instances = SCM_CDR (instances))
    {
      const struct instance *third = from_scm (SCM_CAR (instances));
      if (takes (spec, third, count) && rank_beats (spec, count, third, a)
          && rank_beats (spec, count, third, b))
        settlers
            = scm_cons (to_scm (settled (spec, layout, third, a, b)), settlers);
    }
  return !type_within (
      intersection (accepted (a, layout), accepted (b, layout)),
      union_of (settlers));
}

/* The name of an operation for which A and B are ambiguous, or #f.  */
static SCM
ambiguous_operation (const struct table *table, const struct instance *a,
                     const struct instance *b, SCM instances)
{
  const struct definition *definition = table->definition;
  for (size_t i = 1; i < definition->spec_count; i++)
    {
      const struct spec *spec = definition->specs[i];
      size_t count = spec->arity, last = spec->arity;
      if (spec->role == SPEC_OVERLOAD)
        {
          count = instance_required (a) > instance_required (b)
                      ? instance_required (a)
                      : instance_required (b);
          last = a->takes_rest && b->takes_rest ? table->widest + 1 : count;
        }
      else if (!spec_marks_any (spec))
        continue; /* Such an operation is meant for `with-instance'.  */
      for (; count <= last; count++)
        if (ambiguous_at (spec, count, a, b, instances))
          return spec->role == SPEC_OVERLOAD ? table->layer.class->name
                                             : spec->operation->name;
    }
  return SCM_BOOL_F;
}

static SCM
add_ambiguities (const struct table *table, SCM rest, SCM instances,
                 SCM problems)
{
  for (SCM older = SCM_CDR (rest); scm_is_pair (older); older = SCM_CDR (older))
    {
      SCM name = ambiguous_operation (table, from_scm (SCM_CAR (rest)),
                                      from_scm (SCM_CAR (older)), instances);
      if (scm_is_true (name))
        problems = scm_cons (
            problem ("ambiguous",
                     scm_list_3 (SCM_CAR (rest), SCM_CAR (older), name)),
            problems);
    }
  return problems;
}

/* Shadowing.  */

static bool
covered (const struct instance *instance, struct layout layout, SCM others,
         struct layout others_layout)
{
  SCM types = SCM_EOL;
  for (; scm_is_pair (others); others = SCM_CDR (others))
    types = scm_cons (
        to_scm (accepted (from_scm (SCM_CAR (others)), others_layout)), types);
  return type_within (accepted (instance, layout), union_of (types));
}

/* Those of OTHERS before END that may accept what INSTANCE accepts.  */
static SCM
overlapping (const struct instance *instance, struct layout layout, SCM others,
             SCM end, struct layout others_layout)
{
  SCM found = SCM_EOL;
  for (; !scm_is_eq (others, end); others = SCM_CDR (others))
    {
      const struct instance *other = from_scm (SCM_CAR (others));
      if (!shallowly_apart (instance, layout, other, others_layout)
          && !type_disjoint (accepted (instance, layout),
                             accepted (other, others_layout)))
        found = scm_cons (SCM_CAR (others), found);
    }
  return scm_reverse_x (found, SCM_EOL);
}

/* In a partial class, the others pass some of INSTANCE's calls on to it.  */
static SCM
giving_all_of (const struct instance *instance, SCM others)
{
  SCM found = SCM_EOL;
  for (; scm_is_pair (others); others = SCM_CDR (others))
    if (instance_gives_all_of (from_scm (SCM_CAR (others)), instance))
      found = scm_cons (SCM_CAR (others), found);
  return scm_reverse_x (found, SCM_EOL);
}

static SCM
add_shadowing (const struct table *table, SCM rest, SCM instances, SCM problems)
{
  /* If no operation tests an argument, `with-instance' reaches them all.  */
  if (table->definition->spec_count > 1
      && !definition_marks_any (table->definition))
    return problems;
  const struct instance *instance = from_scm (SCM_CAR (rest));
  const struct layout plain = { NULL, instance->type_count };
  SCM newer = overlapping (instance, plain, instances, rest, plain);
  if (table->definition->partial)
    newer = giving_all_of (instance, newer);
  if (scm_is_null (newer))
    return problems;
  for (size_t i = 0; i < table->definition->spec_count; i++)
    {
      const struct spec *spec = table->definition->specs[i];
      const struct layout layout = call_layout (spec, spec->arity);
      if (!covered (instance, layout, newer, layout))
        return problems;
    }
  return scm_cons (problem ("shadowed", scm_cons (SCM_CAR (rest), newer)),
                   problems);
}

/* Superclasses.  */

static bool
lacks_superclass (const struct instance *instance,
                  const struct superclass *super)
{
  const struct layout ours = { super->variables, super->class->variable_count };
  const struct layout theirs = { NULL, ours.count };
  SCM support = overlapping (
      instance, ours, layer_instances (&class_table (super->class)->layer),
      SCM_EOL, theirs);
  if (scm_is_null (support))
    return !type_disjoint (accepted (instance, ours), anything_type);

  /* A failed proof shows a gap only where every type is known.  */
  bool opaque = accepted (instance, ours)->opaque;
  for (SCM rest = support; scm_is_pair (rest); rest = SCM_CDR (rest))
    opaque |= accepted (from_scm (SCM_CAR (rest)), theirs)->opaque;
  return !opaque && !covered (instance, ours, support, theirs);
}

/* Primitives.  */

static SCM
class_problems (SCM class)
{
  struct table *table
      = class_table (checked_class (class, "dispatch-problems"));
  const struct definition *definition = table->definition;
  SCM instances = layer_instances (&table->layer);
  SCM problems = SCM_EOL;
  for (SCM rest = instances; scm_is_pair (rest); rest = SCM_CDR (rest))
    {
      problems = definition->ranked
                     ? add_ambiguities (table, rest, instances, problems)
                     : add_shadowing (table, rest, instances, problems);
      for (size_t i = 0; i < definition->super_count; i++)
        if (lacks_superclass (from_scm (SCM_CAR (rest)),
                              &definition->supers[i]))
          problems = scm_cons (
              problem ("missing-superclass",
                       scm_list_2 (SCM_CAR (rest),
                                   to_scm (definition->supers[i].class))),
              problems);
    }
  return scm_reverse_x (problems, SCM_EOL);
}

void
define_problems_primitives (void)
{
  define_primitive ("%class-problems", 1, 0, class_problems);
}
