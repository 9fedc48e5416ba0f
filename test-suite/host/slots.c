/* Objects that have more than a pointer.  */

#include "check.h"

static int number = 7;

static int *
get_number (void)
{
  return &number;
}

static void
ignore (SCM exception SCM_UNUSED, void *data SCM_UNUSED)
{
}

/* Define NAME to give an object of the type that TYPE evaluates to.  */
static void
define_maker (const char *name, const char *signature, const char *type)
{
  define_function (name, FUNCTION (get_number), signature,
                   scm_list_1 (scm_c_eval_string (type)));
}

static void
test_subclass (void)
{
  scm_c_eval_string (
      "(define-class <tagged> (<handle>)"
      "  (tag #:init-value 'red) (fresh #:init-form (list 1)) plain"
      "  (raw #:class <foreign-slot> #:init-value 3)"
      "  (shared #:allocation #:class #:init-value 'first))"
      "(class-slot-set! <tagged> 'shared 'changed)"
      "(define-method (initialize (object <tagged>) arguments)"
      "  (error \"C has no arguments for this\"))"
      "(define (slots object)"
      "  (map (lambda (name) (slot-ref object name))"
      "       '(tag fresh plain raw shared)))");
  SCM types = scm_list_1 (scm_c_eval_string ("<tagged>"));
  define_maker ("lent", "object ()", "<tagged>");
  define_maker ("owned", "new object ()", "<tagged>");
  check_value ("(slots (lent))", "(red (1) #f 3 changed)");
  check_value ("(slots (owned))", "(red (1) #f 3 changed)");
  check_value ("(eq? (slot-ref (lent) 'fresh) (slot-ref (lent) 'fresh))", "#f");
  check ("initial values leave the pointer alone",
         scm_foreign_object_ref (scm_c_eval_string ("(lent)"), 0) == &number
             && scm_foreign_object_ref (scm_c_eval_string ("(owned)"), 0)
                    == &number);

  SCM (*slots)
  (int *) = (SCM (*) (int *))gpc_c_make_function_pointer (
      scm_c_eval_string ("slots"), "SCM (object)", types, ignore, NULL);
  scm_c_define ("from-pointer", slots (&number));
  check_value ("from-pointer", "(red (1) #f 3 changed)");
}

static void
test_redefinable (void)
{
  scm_c_eval_string (
      "(define-class <changing> (<handle>) (tag #:init-value 'red)"
      "  #:metaclass (make-class (list (class-of <handle>) <redefinable-class>)"
      "                          '()))");
  define_maker ("lent", "object ()", "<changing>");
  define_maker ("owned", "new object ()", "<changing>");
  check_value ("(slot-ref (owned) 'tag)", "red");
  check_error ("(lent)", "wrong-type-arg", "not redefinable");
}

static void
test_scheme_finalizer (void)
{
  scm_c_eval_string (
      "(define finalized '())"
      "(define (type-that-notes name)"
      "  (make-foreign-object-type name '(pointer) #:finalizer"
      "    (lambda (object) (set! finalized (cons name finalized)))))");
  define_maker ("lent", "object ()", "(type-that-notes 'lent)");
  define_maker ("owned", "new object ()", "(type-that-notes 'owned)");
  scm_c_eval_string ("(do ((i 0 (1+ i))) ((= i 1000)) (lent) (owned))");
  for (int i = 0; i < 100 && scm_is_null (scm_c_eval_string ("finalized")); i++)
    {
      scm_gc ();
      scm_run_finalizers ();
    }
  check_value ("(list (pair? finalized) (memq 'lent finalized))", "(#t #f)");
}

void
test_slots (void)
{
  SCM previous
      = scm_set_current_module (scm_c_eval_string ("(make-fresh-user-module)"));
  scm_c_eval_string (
      "(use-modules (oop goops) (system foreign-object))"
      "(define <handle> (make-foreign-object-type 'handle '(pointer)))");
  test_subclass ();
  test_redefinable ();
  test_scheme_finalizer ();
  scm_set_current_module (previous);
}
