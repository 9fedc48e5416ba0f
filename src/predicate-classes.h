/* guile-predicate-classes: the interface for programs that embed Guile.

   Build with `pkg-config --cflags --libs guile-predicate-classes'.  Unless it
   says otherwise, a function must be called in Guile mode, and reports an error
   by raising a Scheme exception, as libguile's do.  Strings are UTF-8.  NULL
   for a string or an SCM, or in a list, is such an error.  */

#ifndef GPC_PREDICATE_CLASSES_H
#define GPC_PREDICATE_CLASSES_H

#include <libguile.h>

/* The release of this header.  Those before 0.4.0 do not define these.  */
#define GPC_MAJOR_VERSION 0
#define GPC_MINOR_VERSION 4
#define GPC_MICRO_VERSION 0

#ifdef __cplusplus
#define GPC_LINKAGE extern "C"
#else
#define GPC_LINKAGE extern
#endif

#ifdef __GNUC__
#define GPC_API GPC_LINKAGE __attribute__ ((visibility ("default")))
#else
#define GPC_API GPC_LINKAGE
#endif

/* Load (predicate-classes), from where it was installed if it is not on the
   load path.  The other functions do this when they need to; call it yourself
   before running a script that imports the module.  */
GPC_API void gpc_init (void);

/* Classes and overloads.  */

/* The class or overload NAME of MODULE, which is written as in "my specs".  */
GPC_API SCM gpc_c_find (const char *module, const char *name);

/* A procedure that calls the operation NAME of THE_CLASS.  Each call sees the
   top-level instances of that moment.  An overload is a procedure already.  */
GPC_API SCM gpc_c_operation (SCM the_class, const char *name);

/* Declare an instance, as `define-instance' does.  PREDICATES is a list, and
   METHODS an alist from the operations' names, as symbols, to procedures.  */
GPC_API SCM gpc_add_instance_x (SCM the_class, SCM predicates, SCM methods);

/* Add PROCEDURE to OVERLOAD, for one argument for each of PREDICATES.  */
GPC_API SCM gpc_add_specialisation_x (SCM overload, SCM predicates,
                                      SCM procedure);

/* Remove the instance or specialisation for the list PREDICATES.  Return #t if
   there was one, else #f.  */
GPC_API SCM gpc_remove_instance_x (SCM class_or_overload, SCM predicates);

/* #t if THE_CLASS accepts the list VALUES, one for each variable, else #f.  */
GPC_API SCM gpc_instance_of_p (SCM the_class, SCM values);

/* A known predicate for the SMOB type TAG.  A foreign-object type needs none:
   it can stand wherever a predicate can.  */
GPC_API SCM gpc_c_smob_type (scm_t_bits tag);

/* Plain C functions.

   A SIGNATURE is written like "double (object, int)".  Its types are

     void, bool, double, SCM
     int, unsigned, long, unsigned long, size_t, int8_t to uint64_t
     string       a `const char *' that stays its owner's
     object       the pointer in the first slot of a foreign object or SMOB
     string?, object?   the same, where #f may stand for NULL
     new string   as a result: from `malloc', for the receiver to free
     new object   as a C function's result: the type's finalizer will get it
     void*        a pointer object of (system foreign), or #f
     SCM*         as a parameter: a pointer to an SCM, as `qsort' passes

   OBJECT_TYPES lists a foreign-object type or a result of gpc_c_smob_type for
   each `object' in the signature, from left to right.  NULL from C is #f.

   Variadic functions, such as `printf', are not supported, even with a
   signature that has the arguments of one call.  */

/* Cast to and from this type.  */
typedef void (*gpc_t_function) (void);

/* A procedure that calls FUNCTION.  An argument that does not fit its C type
   raises an error before the call.  */
GPC_API SCM gpc_c_make_procedure (const char *name, gpc_t_function function,
                                  const char *signature, SCM object_types);

/* The same for a FUNCTION of one parameter that returns bool or an integer.
   The predicate is false of a value that does not fit the parameter.  */
GPC_API SCM gpc_c_make_predicate (const char *name, gpc_t_function function,
                                  const char *signature, SCM object_types);

/* Gets what was raised under a function pointer.  It runs in Guile mode, on the
   calling thread, and must return.  */
typedef void (*gpc_t_handler) (SCM exception, void *data);

/* A C function that calls PROCEDURE, and keeps it alive until it is released.
   Any thread may call it, in Guile mode or not.  If the procedure raises an
   exception or tries to escape, HANDLER is called with DATA, and the function
   returns zero.  */
GPC_API gpc_t_function gpc_c_make_function_pointer (SCM procedure,
                                                    const char *signature,
                                                    SCM object_types,
                                                    gpc_t_handler handler,
                                                    void *data);

/* Release FUNCTION, which no thread may be running.  This needs no Guile mode.
   Return 1, or 0 if it is no live result of the function above.  */
GPC_API int gpc_release_function_pointer (gpc_t_function function);

#endif
