/* Plain C functions as procedures.  */

#include "check.h"

#include <ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static int calls;

#define IDENTITY(name, type)                                                   \
  static type name (type x)                                                    \
  {                                                                            \
    calls++;                                                                   \
    return x;                                                                  \
  }

IDENTITY (same_int8, int8_t)
IDENTITY (same_int16, int16_t)
IDENTITY (same_int32, int32_t)
IDENTITY (same_int64, int64_t)
IDENTITY (same_uint8, uint8_t)
IDENTITY (same_uint16, uint16_t)
IDENTITY (same_uint32, uint32_t)
IDENTITY (same_uint64, uint64_t)
IDENTITY (same_int, int)
IDENTITY (same_unsigned, unsigned)
IDENTITY (same_long, long)
IDENTITY (same_unsigned_long, unsigned long)
IDENTITY (same_size, size_t)
IDENTITY (same_bool, bool)
IDENTITY (same_double, double)
IDENTITY (same_pointer, void *)

static const struct
{
  const char *signature;
  gpc_t_function function;
  int bits;
  bool is_signed;
} integers[] = {
  { "int8_t (int8_t)", FUNCTION (same_int8), 8, true },
  { "int16_t (int16_t)", FUNCTION (same_int16), 16, true },
  { "int32_t (int32_t)", FUNCTION (same_int32), 32, true },
  { "int64_t (int64_t)", FUNCTION (same_int64), 64, true },
  { "uint8_t (uint8_t)", FUNCTION (same_uint8), 8, false },
  { "uint16_t (uint16_t)", FUNCTION (same_uint16), 16, false },
  { "uint32_t (uint32_t)", FUNCTION (same_uint32), 32, false },
  { "uint64_t (uint64_t)", FUNCTION (same_uint64), 64, false },
  { "int(int)", FUNCTION (same_int), 8 * sizeof (int), true },
  { "unsigned (unsigned)", FUNCTION (same_unsigned), 8 * sizeof (int), false },
  { "long (long)", FUNCTION (same_long), 8 * sizeof (long), true },
  { " unsigned long ( unsigned long ) ", FUNCTION (same_unsigned_long),
    8 * sizeof (long), false },
  { "size_t (size_t)", FUNCTION (same_size), 8 * sizeof (size_t), false },
};

static void
ignore (SCM exception SCM_UNUSED, void *data SCM_UNUSED)
{
}

/* Each type goes to C and back, and again through a function pointer.  */
static void
test_integers (void)
{
  SCM keeps_limits = scm_c_eval_string (
      "(lambda (f bits signed?)"
      "  (let* ((low (if signed? (- (expt 2 (1- bits))) 0))"
      "         (high (+ low (expt 2 bits) -1)))"
      "    (equal? (map (lambda (x) (catch #t (lambda () (f x)) (lambda (k . "
      "_) k)))"
      "                 (list low high (1- low) (1+ high) 1.0 #f))"
      "            (list low high 'out-of-range 'out-of-range"
      "                  'wrong-type-arg 'wrong-type-arg))))");
  for (size_t i = 0; i < sizeof integers / sizeof integers[0]; i++)
    {
      const char *signature = integers[i].signature;
      SCM direct = gpc_c_make_procedure ("f", integers[i].function, signature,
                                         SCM_EOL);
      gpc_t_function pointer = gpc_c_make_function_pointer (
          direct, signature, SCM_EOL, ignore, NULL);
      SCM both_ways = gpc_c_make_procedure ("f", pointer, signature, SCM_EOL);
      calls = 0;
      check (signature,
             scm_is_true (scm_call_3 (keeps_limits, both_ways,
                                      scm_from_int (integers[i].bits),
                                      scm_from_bool (integers[i].is_signed)))
                 && calls == 2);
      gpc_release_function_pointer (pointer);
    }
}

static double
weigh (int8_t a, double b, uint16_t c, const char *d, bool e, int64_t f,
       double g, int h, int i, int8_t j)
{
  return a + b + c + (double)strlen (d) + e + (double)f + g + h + i + j;
}

static SCM
dereference (const SCM *value)
{
  return *value;
}

static void
test_scalars (void)
{
  define_function ("c-bool", FUNCTION (same_bool), "bool (bool)", SCM_EOL);
  check_value ("(map c-bool '(#t #f))", "(#t #f)");
  check_error ("(c-bool 0)", "wrong-type-arg", "argument 1, 0, does not fit");
  check_error ("(c-bool)", "wrong-number-of-args", "takes 1, and got 0");

  define_function ("c-double", FUNCTION (same_double), "double (double)",
                   SCM_EOL);
  check_value (
      "(map c-double '(1/2 -0.0 5e-324 1.7976931348623157e308 -inf.0 +nan.0))",
      "(0.5 -0.0 5e-324 1.7976931348623157e308 -inf.0 +nan.0)");
  check_error ("(c-double (expt 10 400))", "out-of-range", "C type double");
  check_error ("(c-double +i)", "wrong-type-arg", "C type double");

  define_function ("c-scm", FUNCTION (same_pointer), "SCM (SCM)", SCM_EOL);
  define_function ("c-at", FUNCTION (dereference), "SCM (SCM *)", SCM_EOL);
  check_value ("(list (c-scm '(a)) (c-scm #f) (c-at 'b))", "((a) #f b)");

  define_function ("c-address", FUNCTION (same_pointer), "void * (void *)",
                   SCM_EOL);
  scm_c_eval_string ("(use-modules (system foreign))");
  check_value (
      "(list (pointer-address (c-address (make-pointer 8))) (c-address #f))",
      "(8 #f)");
  check_error ("(c-address 8)", "wrong-type-arg", "C type void*");

  define_function ("weigh", FUNCTION (weigh),
                   "double (int8_t, double, uint16_t, string, bool, int64_t,"
                   " double, int, int, int8_t)",
                   SCM_EOL);
  check_value ("(weigh -1 0.5 65535 \"ab\" #t 10 0.25 -3 4 -128)", "65420.75");
}

static void
test_strings (void)
{
  define_function ("c-length", FUNCTION (strlen), "size_t (string)", SCM_EOL);
  define_function ("c-copy", FUNCTION (strdup), "new string (string)", SCM_EOL);
  define_function ("c-text", FUNCTION (same_pointer), "string (string?)",
                   SCM_EOL);
  check_value (
      "(list (c-length \"λx\") (c-copy \"λ\") (c-text \"\") (c-text #f))",
      "(3 \"λ\" \"\" #f)");
  check_error ("(c-length #f)", "wrong-type-arg", "C type string");
  check_error ("(c-length (string #\\a #\\nul))", "wrong-type-arg", "NUL");
}

static int *
new_int (int value)
{
  int *pointer = scm_malloc (sizeof *pointer);
  *pointer = value;
  return pointer;
}

static int *
borrowed_int (void)
{
  static int answer = 42;
  return &answer;
}

static int
int_at (const int *pointer)
{
  return pointer ? *pointer : -1;
}

static void
test_objects (void)
{
  SCM cells = scm_list_1 (cell_type);
  SCM tokens = scm_list_1 (gpc_c_smob_type (token_tag));
  define_function ("cell", FUNCTION (new_int), "new object (int)", cells);
  define_function ("lent-cell", FUNCTION (borrowed_int), "object (void)",
                   cells);
  define_function ("token", FUNCTION (borrowed_int), "object ()", tokens);
  define_function ("cell-value", FUNCTION (int_at), "int (object)", cells);
  define_function ("maybe-value", FUNCTION (int_at), "int (object?)", cells);
  define_function ("token-value", FUNCTION (int_at), "int (object)", tokens);
  define_function ("same-cell", FUNCTION (same_pointer), "object (object?)",
                   scm_list_2 (cell_type, cell_type));
  scm_c_define ("empty-cell", scm_make_foreign_object_0 (cell_type));

  check_value (
      "(list (cell-value (cell 7)) (token-value (token)) (maybe-value #f))",
      "(7 42 -1)");
  check_value (
      "(let ((c (cell 1))) (list (eq? c (same-cell c)) (same-cell #f)))",
      "(#t #f)");
  check_error ("(cell-value (token))", "wrong-type-arg",
               "not of that object's type");
  check_error ("(token-value 1)", "wrong-type-arg",
               "not of that object's type");
  check_error ("(cell-value empty-cell)", "wrong-type-arg", "pointer is NULL");

  /* Freeing a lent cell, which is static, would abort.  */
  scm_c_eval_string ("(do ((i 0 (1+ i))) ((= i 1000)) (cell i) (lent-cell))");
  for (int i = 0; i < 100 && finalized < 500; i++)
    {
      scm_gc ();
      scm_run_finalizers ();
    }
  check ("new objects are finalized", finalized >= 500);
}

static void
test_predicates (void)
{
  scm_c_define ("c-digit?", gpc_c_make_predicate ("digit?", FUNCTION (isdigit),
                                                  "int (uint8_t)", SCM_EOL));
  scm_c_define ("nonzero?",
                gpc_c_make_predicate ("nonzero?", FUNCTION (int_at),
                                      "int (object)", scm_list_1 (cell_type)));
  check_value ("(map c-digit? '(48 65 304 a))", "(#t #f #f #f)");
  check_value ("(map nonzero? (list (cell 1) (cell 0) empty-cell 1))",
               "(#t #f #f #f)");
}

static const char *bad_signature;

static void
make_bad_procedure (void)
{
  gpc_c_make_procedure ("f", FUNCTION (abort), bad_signature, SCM_EOL);
}

static void
make_bad_predicate (void)
{
  gpc_c_make_predicate ("f", FUNCTION (abort), "double (int)", SCM_EOL);
}

static void
make_from_null (void)
{
  gpc_c_make_procedure ("f", NULL, "void ()", SCM_EOL);
}

static void
make_with_bad_type (void)
{
  gpc_c_make_procedure ("f", FUNCTION (abort), "object ()",
                        scm_c_eval_string ("(list pair?)"));
}

static void
test_refusals (void)
{
  static const char *const cases[][2] = {
    { "float (int)", "unknown type \"float\"" },
    { "", "unknown type" },
    { "int", "expected result (parameter" },
    { "int (int", "end with )" },
    { "int (int) x", "end with )" },
    { "int (int,)", "unknown type" },
    { "int (int, void)", "results only" },
    { "int (new string)", "results only" },
    { "int (string, ...)", "variadic functions are not supported" },
    { "SCM* ()", "parameters only" },
    { "int (object)", "more objects than object types" },
  };
  for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++)
    {
      bad_signature = cases[i][0];
      check_c_error (make_bad_procedure, "misc-error", cases[i][1]);
    }
  bad_signature = NULL;
  check_c_error (make_bad_procedure, "wrong-type-arg", "the signature is NULL");
  check_c_error (make_from_null, "wrong-type-arg", "the function is NULL");
  check_c_error (make_bad_predicate, "misc-error",
                 "returns bool or an integer");
  check_c_error (make_with_bad_type, "wrong-type-arg", "foreign-object type");
}

void
test_functions (void)
{
  test_integers ();
  test_scalars ();
  test_strings ();
  test_objects ();
  test_predicates ();
  test_refusals ();
}
