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

static SCM twice_taken_earlier;
static int (*twice_pointer) (int);

static void
ignore_failure (SCM exception, void *data)
{
  (void)exception;
  (void)data;
}

/* Each way for C to ask about 5.  */
static SCM
answers_in_c (void)
{
  SCM five = scm_from_int (5);
  return scm_list_3 (scm_call_1 (twice_taken_earlier, five),
                     scm_from_int (twice_pointer (5)),
                     gpc_instance_of_p (size_class (), scm_list_1 (five)));
}

static void
test_doubles_and_wrappers (SCM twice)
{
  twice_taken_earlier = twice;
  gpc_t_function pointer = gpc_c_make_function_pointer (
      twice, "int (int)", SCM_EOL, ignore_failure, NULL);
  twice_pointer = (int (*) (int))pointer;
  define_function ("answers-in-c", FUNCTION (answers_in_c), "SCM ()", SCM_EOL);
  scm_c_eval_string ("(use-modules (predicate-classes override))");

  check_value ("(parameterize-instances (((Size integer?) (size 1+)))"
               "  (answers-in-c))",
               "(12 12 #t)");
  check_error ("(answers-in-c)", "no-instance", "Size");

  scm_c_eval_string ("(define-instance (Size integer?) (size identity))"
                     "(define-around negated (twice x) (- (next-instance x)))");
  check_value ("(answers-in-c)", "(-10 -10 #t)");
  check_value ("(begin (remove-around! twice negated) (answers-in-c))",
               "(10 10 #t)");
  scm_c_eval_string ("(remove-instance! Size integer?)");
  gpc_release_function_pointer (pointer);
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
  test_doubles_and_wrappers (twice);
}
