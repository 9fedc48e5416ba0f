/* Classes and overloads from C.  This uses the procedures of functions.c.  */

#include "check.h"

static SCM
size_class (void)
{
  return gpc_c_find ("guile-user", "Size");
}

static SCM
add_size (SCM predicate, const char *methods)
{
  return gpc_add_instance_x (size_class (), scm_list_1 (predicate),
                             scm_c_eval_string (methods));
}

static void
find_no_module (void)
{
  gpc_c_find ("no such", "Size");
}

static void
find_no_name (void)
{
  gpc_c_find ("guile-user", "Sise");
}

static void
find_no_class (void)
{
  gpc_c_find ("guile-user", "size");
}

static void
find_macro (void)
{
  gpc_c_find ("guile-user", "when");
}

static void
find_no_operation (void)
{
  gpc_c_operation (size_class (), "sise");
}

static void
add_incomplete (void)
{
  add_size (cell_type, "'()");
}

static void
add_unknown_method (void)
{
  add_size (cell_type, "`((size . ,car) (sise . ,car))");
}

static void
add_no_predicate (void)
{
  add_size (SCM_BOOL_T, "`((size . ,car))");
}

static void
add_no_procedure (void)
{
  add_size (cell_type, "'((size . 1))");
}

static void
make_no_smob_type (void)
{
  gpc_c_smob_type (12);
}

static void
test_refusals (void)
{
  check_c_error (find_no_module, "misc-error", "no module (no such)");
  check_c_error (find_no_name, "unbound-variable", "has no Sise");
  check_c_error (find_no_class, "wrong-type-arg", "no class or overload");
  define_function ("find-macro", find_macro, "void ()", SCM_EOL);
  check_error ("(with-exception-handler (lambda (_) (find-macro))"
               "  (lambda () (raise-exception 1)))",
               "wrong-type-arg", "no class or overload");
  check_c_error (find_no_operation, "misc-error", "no operation sise");
  check_c_error (add_incomplete, "misc-error", "missing methods (size)");
  check_c_error (add_unknown_method, "misc-error", "no operation sise");
  check_c_error (add_no_predicate, "wrong-type-arg", "expected a predicate");
  check_c_error (add_no_procedure, "wrong-type-arg", "symbols to procedures");
  check_c_error (make_no_smob_type, "wrong-type-arg", "scm_make_smob_type");
}

static void
test_overloads (SCM token_type)
{
  scm_c_eval_string ("(define/overload (describe x) 'other)");
  SCM describe = gpc_c_find ("guile-user", "describe");
  gpc_add_specialisation_x (describe, scm_list_1 (token_type),
                            scm_c_eval_string ("token-value"));
  gpc_add_specialisation_x (describe, scm_c_eval_string ("(list nonzero?)"),
                            scm_c_eval_string ("(const 'nonzero)"));
  gpc_add_specialisation_x (describe, scm_list_1 (cell_type),
                            scm_c_eval_string ("cell-value"));
  check_value ("(map describe (list (token) (cell 0) (cell 1) 1))",
               "(42 0 nonzero other)");
  gpc_remove_instance_x (describe, scm_list_1 (gpc_c_smob_type (token_tag)));
  check_value ("(describe (token))", "other");
}

void
test_classes (void)
{
  scm_c_eval_string ("(define-class (Size a)"
                     "  (size a) ((twice a) (lambda (x) (* 2 (size x)))))");
  SCM twice = gpc_c_operation (size_class (), "twice");
  SCM token_type = gpc_c_smob_type (token_tag);
  SCM cell = scm_list_1 (scm_c_eval_string ("(cell 4)"));
  check ("no instance yet",
         scm_is_false (gpc_instance_of_p (size_class (), cell)));

  add_size (cell_type, "`((size . ,cell-value))");
  add_size (token_type, "`((size . ,token-value))");
  check ("an instance now",
         scm_is_true (gpc_instance_of_p (size_class (), cell)));
  check ("an operation sees later instances",
         scm_to_int (scm_apply_0 (twice, cell)) == 8);
  check_value ("(map twice (list (cell 1) (token)))", "(2 84)");
  check_error ("(size 1)", "no-instance", "(Size token?)  C code");

  scm_c_define ("token?", token_type);
  check_value ("(list (map token? (list (token) 1)) (subtype? token? (any-of "
               "pair? token?))"
               "      (subtype? (all-of token? string?) null?))",
               "((#t #f) #t #t)");

  test_refusals ();
  check_value ("(size (cell 3))", "3");
  SCM predicates = scm_list_1 (cell_type);
  check ("removing",
         scm_is_true (gpc_remove_instance_x (size_class (), predicates)));
  check ("removing again",
         scm_is_false (gpc_remove_instance_x (size_class (), predicates)));
  check_error ("(size (cell 3))", "no-instance", "Size");

  scm_c_define ("found", gpc_c_find ("predicate-classes prelude", "Ord"));
  check_value ("(predicate-class-name found)", "Ord");
  test_overloads (token_type);
}
