/* Record types and their predicates.  */

#include "types/record.h"

/* All closures that one `lambda' in `record-predicate' makes share its code
   and hold their record type in the same free variable.  */
struct predicate_layout
{
  const uint32_t *code; /* NULL if this Guile works otherwise.  */
  size_t variable;
};

static SCM record_type_vtable;
static SCM no_parents;
static size_t parents_field;
static struct predicate_layout final_layout, extensible_layout;
static struct predicate_layout exception_layout;
static SCM exception_root, compound_exception_type;

bool
is_record_type (SCM object)
{
  return SCM_STRUCTP (object)
         && scm_is_eq (SCM_STRUCT_VTABLE (object), record_type_vtable);
}

static SCM
record_parents (SCM type)
{
  SCM parents = SCM_STRUCT_SLOT_REF (type, parents_field);
  return SCM_I_IS_VECTOR (parents) ? parents : no_parents;
}

SCM
record_lineage (SCM type)
{
  return scm_cons (type, scm_vector_to_list (record_parents (type)));
}

bool
record_descends (SCM vtable, SCM ancestor)
{
  if (scm_is_eq (vtable, ancestor))
    return true;
  if (!is_record_type (vtable))
    return false;
  SCM parents = record_parents (vtable);
  const size_t depth = SCM_SIMPLE_VECTOR_LENGTH (record_parents (ancestor));
  return depth < SCM_SIMPLE_VECTOR_LENGTH (parents)
         && scm_is_eq (SCM_SIMPLE_VECTOR_REF (parents, depth), ancestor);
}

static SCM
type_in_closure (SCM procedure, const struct predicate_layout *layout)
{
  return SCM_PROGRAM_P (procedure)
                 && SCM_PROGRAM_CODE (procedure) == layout->code
             ? SCM_PROGRAM_FREE_VARIABLE_REF (procedure, layout->variable)
             : SCM_BOOL_F;
}

SCM
record_predicate_type (SCM procedure)
{
  SCM type = type_in_closure (procedure, &final_layout);
  return scm_is_true (type) ? type
                            : type_in_closure (procedure, &extensible_layout);
}

bool
is_exception_type (SCM type)
{
  return record_descends (type, exception_root);
}

bool
is_compound_exception_type (SCM type)
{
  return scm_is_eq (type, compound_exception_type);
}

/* The closure holds its type, or that type's record predicate.  */
static SCM
type_held_by (SCM procedure, const struct predicate_layout *layout)
{
  SCM held = type_in_closure (procedure, layout);
  return is_record_type (held) ? held : record_predicate_type (held);
}

SCM
exception_predicate_type (SCM procedure)
{
  return type_held_by (procedure, &exception_layout);
}

static SCM
call_guile (const char *name, SCM argument)
{
  return scm_call_1 (scm_c_public_ref ("guile", name), argument);
}

static SCM
make_sample (bool extensible, SCM parent)
{
  return scm_call_6 (scm_c_public_ref ("guile", "make-record-type"),
                     scm_from_utf8_symbol ("sample"), SCM_EOL,
                     scm_from_utf8_keyword ("extensible?"),
                     scm_from_bool (extensible),
                     scm_from_utf8_keyword ("parent"), parent);
}

/* The layout of what the procedure MAKER makes of a record type.  */
static struct predicate_layout
learn_layout (const char *maker, bool extensible, SCM parent)
{
  SCM type = make_sample (extensible, parent);
  SCM other_type = make_sample (extensible, parent);
  SCM predicate = call_guile (maker, type);
  SCM other_predicate = call_guile (maker, other_type);
  const size_t count = SCM_PROGRAM_P (predicate)
                           ? SCM_PROGRAM_NUM_FREE_VARIABLES (predicate)
                           : 0;
  for (size_t i = 0; i < count; i++)
    {
      const struct predicate_layout layout
          = { SCM_PROGRAM_CODE (predicate), i };
      if (scm_is_eq (type_held_by (predicate, &layout), type)
          && scm_is_eq (type_held_by (other_predicate, &layout), other_type))
        return layout;
    }
  return (struct predicate_layout){ NULL, 0 };
}

static size_t
learn_parents_field (void)
{
  SCM child = make_sample (false, make_sample (true, SCM_BOOL_F));
  SCM parents = call_guile ("record-type-parents", child);
  for (size_t i = scm_vtable_offset_user; i < SCM_STRUCT_SIZE (child); i++)
    if (scm_is_eq (SCM_STRUCT_SLOT_REF (child, i), parents))
      return i;
  scm_misc_error ("predicate-classes",
                  "this Guile's record types have an unknown layout", SCM_EOL);
}

void
init_record (void)
{
  record_type_vtable = scm_c_public_ref ("guile", "record-type-vtable");
  no_parents = scm_c_make_vector (0, SCM_BOOL_F);
  parents_field = learn_parents_field ();
  final_layout = learn_layout ("record-predicate", false, SCM_BOOL_F);
  extensible_layout = learn_layout ("record-predicate", true, SCM_BOOL_F);

  exception_root = scm_c_public_ref ("guile", "&exception");
  compound_exception_type = scm_c_public_ref ("guile", "&compound-exception");
  exception_layout = learn_layout ("exception-predicate", true, exception_root);
}
