/* Procedures as C function pointers.  */

#include "check.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

typedef int (*int_function) (int);

static _Atomic int failures;
static SCM last_key;

static void
note_failure (SCM exception, void *counter)
{
  ++*(_Atomic int *)counter;
  last_key
      = scm_call_1 (scm_c_public_ref ("guile", "exception-kind"), exception);
}

static bool
failed_with (const char *key)
{
  const bool failed
      = failures == 1 && scm_is_eq (last_key, scm_from_utf8_symbol (key));
  failures = 0;
  return failed;
}

static gpc_t_function
pointer_to (const char *procedure, const char *signature, SCM object_types)
{
  return gpc_c_make_function_pointer (scm_c_eval_string (procedure), signature,
                                      object_types, note_failure, &failures);
}

static int_function
int_pointer_to (const char *procedure)
{
  return (int_function)pointer_to (procedure, "int (int)", SCM_EOL);
}

static void
test_types (void)
{
  check ("double", ((double (*) (double, int8_t))pointer_to (
                       "*", "double (double, int8_t)", SCM_EOL)) (0.5, -3)
                       == -1.5);
  check (
      "any true value is true",
      ((bool (*) (bool))pointer_to ("list", "bool (bool)", SCM_EOL)) (false));

  char *(*shout) (const char *) = (char *(*)(const char *))pointer_to (
      "(lambda (s) (and s (string-upcase s)))", "new string (string)", SCM_EOL);
  char *text = shout ("λx");
  check ("strings, and NULL", strcmp (text, "ΛX") == 0 && !shout (NULL));
  free (text);

  int *(*same) (int *) = (int *(*)(int *))pointer_to (
      "(lambda (c) (and (= (cell-value c) 5) c))", "object? (object)",
      scm_list_2 (cell_type, cell_type));
  int five = 5, six = 6;
  check ("objects", same (&five) == &five && !same (&six) && failures == 0);

  pointer_to ("(lambda () (define! 'called 'yes) (values))", "void ()",
              SCM_EOL) ();
  check_value ("called", "yes");
}

static int_function escaping;

static int
call_escaping (void)
{
  return escaping (1) + 100;
}

static void
test_failures (void)
{
  check ("an exception",
         int_pointer_to ("size") (1) == 0 && failed_with ("no-instance"));
  check ("exit", int_pointer_to ("exit") (1) == 0 && failed_with ("quit"));
  check ("a result that is too large",
         int_pointer_to ("(lambda (x) (expt 2 40))") (1) == 0
             && failed_with ("out-of-range"));
  check ("invalid UTF-8",
         ((int (*) (const char *))pointer_to ("string-length", "int (string)",
                                              SCM_EOL)) ("\xff")
                 == 0
             && failed_with ("decoding-error"));

  define_function ("call-escaping", FUNCTION (call_escaping), "int ()",
                   SCM_EOL);
  escaping = int_pointer_to ("(lambda (x) (abort-to-prompt 'outer))");
  check_value ("(call-with-prompt 'outer call-escaping (const 'unwound))",
               "100");
  check ("an abort", failed_with ("misc-error"));

  scm_c_eval_string ("(define saved #f)");
  escaping = int_pointer_to ("(lambda (x) (saved 'unwound))");
  check_value ("(call/cc (lambda (k) (set! saved k) (call-escaping)))", "100");
  check ("a continuation", failed_with ("misc-error"));
}

/* Handlers that do not unwind, each of which has C call the function.  */
static const char *const handlers[] = {
  "(with-exception-handler call (lambda () (raise-exception 1)))",
  "(with-throw-handler #t (lambda () (throw 'first)) call)",
  "(with-exception-handler call"
  "  (lambda ()"
  "    (with-exception-handler raise-exception (lambda () (error 1)))))",
  "(guard (e ((call) #t)) (raise-exception 1))",
};

static const char *const around_handlers[] = {
  "(body)",
  "(catch #t body (const 'caught))",
  "(with-exception-handler (lambda (e) (return 'seen)) body)",
};

/* Check that C's frames return, and that no outer handler hears of it.  */
static void
check_in_handlers (const char *name, const char *key)
{
  bool passed = true;
  for (size_t i = 0; i < sizeof handlers / sizeof *handlers; i++)
    for (size_t j = 0; j < sizeof around_handlers / sizeof *around_handlers;
         j++)
      {
        SCM result = scm_eval_string (scm_simple_format (
            SCM_BOOL_F,
            scm_from_utf8_string (
                "(call/cc (lambda (return)"
                "  (define (call . _) (return (call-escaping)))"
                "  (define (body) ~a)"
                "  ~a))"),
            scm_list_2 (scm_from_utf8_string (handlers[i]),
                        scm_from_utf8_string (around_handlers[j]))));
        passed &= scm_is_eq (result, scm_from_int (100));
        passed &= key ? failed_with (key) : failures == 0;
      }
  check (name, passed);
}

static void
note_and_raise (SCM exception, void *counter)
{
  note_failure (exception, counter);
  scm_misc_error ("handler", "it should have returned", SCM_EOL);
}

static void
test_inside_handlers (void)
{
  scm_c_eval_string ("(use-modules ((ice-9 exceptions) #:select (guard)))");
  escaping = int_pointer_to ("(lambda (x) (throw 'second))");
  check_in_handlers ("an exception inside a handler", "second");
  escaping = int_pointer_to ("(lambda (x) 'no-int)");
  check_in_handlers ("a wrong result inside a handler", "wrong-type-arg");
  escaping = int_pointer_to ("(lambda (x) (saved 'unwound))");
  check_in_handlers ("a continuation inside a handler", "misc-error");
  escaping = int_pointer_to (
      "(lambda (x) (catch 'own (lambda () (throw 'own)) (const 0)))");
  check_in_handlers ("the procedure's own catch inside a handler", NULL);

  /* Guile prints what the host's handler raises.  */
  SCM port = scm_set_current_error_port (scm_open_output_string ());
  escaping = (int_function)gpc_c_make_function_pointer (
      scm_c_eval_string ("(lambda (x) (throw 'second))"), "int (int)", SCM_EOL,
      note_and_raise, &failures);
  check_in_handlers ("a C handler that raises inside a handler", "second");
  scm_set_current_error_port (port);
}

/* A signal that comes while C runs has its turn as the next call enters.  */
static void
test_pending_async (void)
{
  int_function function = int_pointer_to ("1+");
  SCM port = scm_set_current_error_port (scm_open_output_string ());
  scm_system_async_mark (scm_c_eval_string ("(lambda () (error 1))"));
  const int result = function (1);
  scm_set_current_error_port (port);
  check ("an async that raises on the way in",
         result == 0 && failed_with ("misc-error"));
}

static int_function from_thread;

static void *
sum_in_thread (void *sum)
{
  for (int i = 0; i < 1000; i++)
    *(int *)sum += from_thread (i);
  return NULL;
}

static void *
release_in_thread (void *released)
{
  *(int *)released = gpc_release_function_pointer (FUNCTION (from_thread));
  return NULL;
}

static void *
run_threads (void *results)
{
  int *slots = results;
  pthread_t threads[3];
  pthread_create (&threads[0], NULL, sum_in_thread, &slots[0]);
  pthread_create (&threads[1], NULL, sum_in_thread, &slots[1]);
  pthread_join (threads[0], NULL);
  pthread_join (threads[1], NULL);
  pthread_create (&threads[2], NULL, release_in_thread, &slots[2]);
  pthread_join (threads[2], NULL);
  return NULL;
}

static void
test_threads (void)
{
  scm_c_eval_string ("(define-instance (Size integer?)"
                     "  ((size n)"
                     "   (when (= n 500) (gc) (throw 'half))"
                     "   (length (iota 2))))");
  from_thread = (int_function)gpc_c_make_function_pointer (
      gpc_c_operation (gpc_c_find ("guile-user", "Size"), "size"), "int (int)",
      SCM_EOL, note_failure, &failures);
  int results[3] = { 0 };
  scm_without_guile (run_threads, results);
  check ("threads that Guile has not seen",
         results[0] == 1998 && results[1] == 1998 && failures == 2);
  check ("release from such a thread", results[2] == 1);
  failures = 0;
}

static int
count_collected (void)
{
  return scm_to_int (scm_c_eval_string (
      "(gc) (gc) (let count ((n 0)) (if (guardian) (count (1+ n)) n))"));
}

static void
test_lifetime (void)
{
  scm_c_eval_string ("(define guardian (make-guardian))");
  int_function functions[50];
  for (size_t i = 0; i < 50; i++)
    functions[i] = int_pointer_to ("(let ((data (list 1 2 3)))"
                                   "  (guardian data)"
                                   "  (lambda (x) (apply + x data)))");
  bool alive = count_collected () == 0, released = true;
  for (size_t i = 0; i < 50; i++)
    alive &= functions[i](4) == 10;
  check ("a pointer alone keeps its procedure alive", alive);

  for (size_t i = 0; i < 50; i++)
    released &= gpc_release_function_pointer (FUNCTION (functions[i])) == 1;
  check ("releasing lets it go", released && count_collected () > 25);
  check ("releasing what is not live",
         !gpc_release_function_pointer (FUNCTION (functions[0]))
             && !gpc_release_function_pointer (NULL));
}

static void
make_without_handler (void)
{
  gpc_c_make_function_pointer (scm_c_eval_string ("+"), "int ()", SCM_EOL, NULL,
                               NULL);
}

static void
make_from_no_procedure (void)
{
  pointer_to ("1", "int ()", SCM_EOL);
}

static void
make_with_lent_string (void)
{
  pointer_to ("+", "string ()", SCM_EOL);
}

void
test_pointers (void)
{
  test_types ();
  test_failures ();
  test_inside_handlers ();
  test_pending_async ();
  test_threads ();
  test_lifetime ();
  check_c_error (make_without_handler, "wrong-type-arg", "the handler is NULL");
  check_c_error (make_from_no_procedure, "wrong-type-arg", "a procedure");
  check_c_error (make_with_lent_string, "misc-error", "a new string");
}
