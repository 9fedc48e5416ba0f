/* A class as a type.  */

#include "tables/class-type.h"

#include "tables/scope.h"

/* Whether A and B have the same instances of CLASS and all that it extends,
   and always will.  */
static bool
scopes_agree (SCM a, SCM b, struct class *class)
{
  const struct ancestry *ancestry = class_ancestry (class);
  for (size_t i = 0; i < ancestry->count; i++)
    if (scope_front (a, ancestry->classes[i], "subtype?")
        != scope_front (b, ancestry->classes[i], "subtype?"))
      return false;
  return true;
}

static bool
member_within (const struct type *sub, const struct type *super)
{
  struct class *ancestor = from_scm (SCM_CAR (super->datum));
  return class_extends (from_scm (SCM_CAR (sub->datum)), ancestor)
         && scopes_agree (SCM_CDR (sub->datum), SCM_CDR (super->datum),
                          ancestor);
}

static SCM
member_type (SCM class, SCM scope, SCM test)
{
  const char *const who = "%member-type";
  checked_class (class, who);
  struct type *type = type_leaf (TYPE_MEMBER, class,
                                 checked_procedure (test, who), ALL_KINDS, 0);
  type->datum = scm_cons (class, checked_scope (scope, who));
  type->opaque = true;
  type->within = member_within;
  return to_scm (type);
}

void
define_class_type_primitives (void)
{
  define_primitive ("%member-type", 3, 0, member_type);
}
