/* Assertions for the tests of the C interface.  Each prints one line, which
   interface.test turns into a test.  */

#ifndef CHECK_H
#define CHECK_H

#include <predicate-classes.h>
#include <stdbool.h>

#define FUNCTION(name) ((gpc_t_function)(name))

void check (const char *name, bool passed);

/* Check that the Scheme EXPRESSION is `equal?' to the datum EXPECTED.  */
void check_value (const char *expression, const char *expected);

/* Check that EXPRESSION raises KEY, with WORDS in the message.  */
void check_error (const char *expression, const char *key, const char *words);

/* The same for the C function BODY.  */
void check_c_error (void (*body) (void), const char *key, const char *words);

void define_function (const char *name, gpc_t_function function,
                      const char *signature, SCM object_types);

/* A foreign-object type and a SMOB type, each around a pointer to an int. Their
   finalizers count.  */
extern SCM cell_type;
extern scm_t_bits token_tag;
extern _Atomic int finalized;

void test_classes (void);
void test_functions (void);
void test_nulls (void);
void test_pointers (void);
void test_slots (void);

#endif
