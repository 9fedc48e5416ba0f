/* GOOPS classes as types.  */

#include "types/goops.h"

/* GOOPS never frees a class, so neither need this table.  It is of the weak
   sort because that is the one that threads can share.  */
static SCM types_by_class;

struct kinds_class
{
  kind_set kinds;
  const char *class;
};

/* The kinds whose values all have one GOOPS class.  */
static const struct kinds_class classes_of_kinds[] = {
  { EXACT_INTEGER_KINDS, "<integer>" },
  { KIND (FRACTION), "<fraction>" },
  { FLONUM_KINDS, "<real>" },
  { KIND (COMPLEX), "<complex>" },
  { KIND (CHAR), "<char>" },
  { KIND (TRUE) | KIND (FALSE) | KIND (NIL), "<boolean>" },
  { KIND (NULL), "<null>" },
  { KIND (PAIR), "<pair>" },
  { KIND (SYMBOL), "<symbol>" },
  { KIND (KEYWORD), "<keyword>" },
  { KIND (STRING), "<string>" },
  { KIND (VECTOR), "<vector>" },
};

/* Those whose values have this class or one below it, and have no other
   ancestors than these.  */
static const struct kinds_class families_of_kinds[] = {
  { BYTEVECTOR_KINDS, "<bytevector>" }, { PORT_KINDS, "<port>" },
  { KIND (BITVECTOR), "<bitvector>" },  { KIND (ARRAY), "<array>" },
  { KIND (FLUID), "<fluid>" },          { KIND (ATOMIC_BOX), "<atomic-box>" },
  { KIND (PROGRAM), "<procedure>" },
};

static SCM
goops_ref (const char *name)
{
  return module_value ("oop goops", name);
}

bool
goops_descends (SCM class, SCM ancestor)
{
  return scm_is_eq (class, ancestor)
         || scm_is_true (
             scm_memq (ancestor, scm_class_precedence_list (class)));
}

static const struct type *
describe_class (SCM class)
{
  if (scm_is_eq (class, goops_ref ("<top>")))
    return anything_type;

  kind_set may = ALL_KINDS, sure = 0;
  for (size_t i = 0; i < COUNT_OF (classes_of_kinds); i++)
    if (goops_descends (goops_ref (classes_of_kinds[i].class), class))
      sure |= classes_of_kinds[i].kinds;
    else
      may &= ~classes_of_kinds[i].kinds;

  for (size_t i = 0; i < COUNT_OF (families_of_kinds); i++)
    {
      SCM head = goops_ref (families_of_kinds[i].class);
      if (goops_descends (head, class))
        sure |= families_of_kinds[i].kinds;
      else if (!goops_descends (class, head))
        may &= ~families_of_kinds[i].kinds;
    }

  /* Even <integer> may get a subclass, so instances stay possible.  */
  if (goops_descends (class, goops_ref ("<object>")))
    may = NON_RECORD_STRUCT_KINDS;
  else if (sure)
    may &= ~KIND (RECORD);

  SCM test = scm_call_2 (scheme_procedure ("types known", "goops-test"),
                         goops_ref ("is-a?"), class);
  if (goops_is_redefinable (class))
    scm_call_0 (scheme_procedure ("types goops", "follow-redefinitions!"));
  return type_leaf (TYPE_GOOPS, class, test, may, sure);
}

const struct type *
goops_type (SCM class)
{
  SCM type = scm_hashq_ref (types_by_class, class, SCM_BOOL_F);
  if (scm_is_false (type))
    {
      type = to_scm (describe_class (class));
      scm_hashq_set_x (types_by_class, class, type);
    }
  return from_scm (type);
}

void
init_goops (void)
{
  types_by_class = scm_make_weak_key_hash_table (SCM_UNDEFINED);
}
