/* The program that tests the C interface.  */

#include "check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

SCM cell_type;
scm_t_bits token_tag;
_Atomic int finalized;

void
check (const char *name, bool passed)
{
  printf ("%s %s\n", passed ? "ok" : "failed", name);
}

static void
check_outcome (const char *name, SCM outcome, bool passed)
{
  check (name, passed);
  if (!passed)
    scm_simple_format (scm_current_error_port (),
                       scm_from_utf8_string ("got ~s\n"), scm_list_1 (outcome));
}

static SCM
call (const char *procedure, SCM a, SCM b)
{
  return scm_call_2 (scm_c_eval_string (procedure), a, b);
}

void
check_value (const char *expression, const char *expected)
{
  SCM value = scm_eval_string (scm_from_utf8_string (expression));
  SCM wanted
      = scm_read (scm_open_input_string (scm_from_utf8_string (expected)));
  check_outcome (expression, value, scm_is_true (scm_equal_p (value, wanted)));
}

static void
check_raises (const char *name, SCM thunk, const char *key, const char *words)
{
  SCM outcome
      = call ("(lambda (thunk key)"
              "  (catch #t (lambda () (thunk) \"\")"
              "    (lambda (actual . arguments)"
              "      (call-with-output-string"
              "        (lambda (port)"
              "          (when (eq? actual key)"
              "            (print-exception port #f key arguments)))))))",
              thunk, scm_from_utf8_symbol (key));
  check_outcome (name, outcome,
                 scm_is_true (call ("string-contains", outcome,
                                    scm_from_utf8_string (words))));
}

void
check_error (const char *expression, const char *key, const char *words)
{
  check_raises (
      expression,
      call ("(lambda (text module) (lambda () (eval-string text module)))",
            scm_from_utf8_string (expression), scm_current_module ()),
      key, words);
}

void
check_c_error (void (*body) (void), const char *key, const char *words)
{
  check_raises (words, gpc_c_make_procedure ("body", body, "void ()", SCM_EOL),
                key, words);
}

void
define_function (const char *name, gpc_t_function function,
                 const char *signature, SCM object_types)
{
  scm_c_define (name,
                gpc_c_make_procedure (name, function, signature, object_types));
}

static void
finalize_cell (SCM cell)
{
  free (scm_foreign_object_ref (cell, 0));
  finalized++;
}

static void
test_reloading (void)
{
  scm_c_eval_string (
      "(reload-module (resolve-module '(predicate-classes internal core)))");
  check_value ("(list (size (token)) (cell-value (cell 5)))", "(42 5)");
}

#if GPC_MAJOR_VERSION == 0 && GPC_MINOR_VERSION < 4
#error "The preprocessor cannot test the version."
#endif

#define QUOTED(token) #token
#define DOTTED(a, b, c) QUOTED (a) "." QUOTED (b) "." QUOTED (c)

static void
test_version (void)
{
  const char *version
      = DOTTED (GPC_MAJOR_VERSION, GPC_MINOR_VERSION, GPC_MICRO_VERSION);
  const char *wanted = getenv ("TEST_VERSION");
  check ("the header has the version that pkg-config gives",
         wanted && strcmp (version, wanted) == 0);
}

static void *
run (void *module_first)
{
  /* Either way round there is one core, or it would refuse these classes.  */
  if (!module_first)
    gpc_init ();
  scm_c_eval_string (
      "(use-modules (predicate-classes) (predicate-classes types)"
      "             (predicate-classes overload))");
  cell_type = scm_make_foreign_object_type (
      scm_from_utf8_symbol ("cell"),
      scm_list_1 (scm_from_utf8_symbol ("pointer")), finalize_cell);
  token_tag = scm_make_smob_type ("token", 0);

  test_version ();
  test_functions ();
  test_classes ();
  test_pointers ();
  test_slots ();
  test_nulls ();
  test_reloading ();
  return &token_tag;
}

int
main (int argc, char **argv)
{
  return scm_with_guile (run, argc > 1 ? argv[1] : NULL) ? EXIT_SUCCESS
                                                         : EXIT_FAILURE;
}
