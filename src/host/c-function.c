/* Plain C functions as Scheme procedures.  Each is a closure over a SMOB, not a
   primitive, since Guile never frees those.  */

#include "host/c-function.h"

#include "host/convert.h"
#include "host/host.h"
#include "host/null.h"

static scm_t_bits c_function_tag;

struct c_function
{
  scm_t_bits tag;
  const char *name;
  gpc_t_function function;
  struct c_signature *signature;
};

static struct c_function *
make_c_function (const char *name, gpc_t_function function, const char *text,
                 SCM object_types, const char *who)
{
  checked_c_string (name, "name", who);
  if (!function)
    refuse_null ("function", who);
  struct c_function *made = allocate_smob (c_function_tag, sizeof *made);
  made->name = scm_gc_strdup (name, "predicate-classes");
  made->function = function;
  made->signature = parse_signature (text, object_types, who);
  return made;
}

SCM
make_c_procedure (const char *name, gpc_t_function function,
                  const char *signature, SCM object_types)
{
  const char *who = "gpc_c_make_procedure";
  const struct c_function *made
      = make_c_function (name, function, signature, object_types, who);
  return scm_call_2 (host_procedure ("c-procedure"), to_scm (made),
                     scm_from_utf8_symbol (name));
}

SCM
make_c_predicate (const char *name, gpc_t_function function,
                  const char *signature, SCM object_types)
{
  const char *who = "gpc_c_make_predicate";
  const struct c_function *made
      = make_c_function (name, function, signature, object_types, who);
  const enum c_kind result = made->signature->result.kind;
  if (made->signature->count != 1
      || (result != C_BOOL && result != C_SIGNED && result != C_UNSIGNED))
    refuse_signature (signature,
                      "a predicate has one parameter, and returns bool or an "
                      "integer",
                      who);
  const struct c_type *parameter = &made->signature->parameters[0];
  return scm_call_3 (host_procedure ("c-predicate"), to_scm (made),
                     scm_from_utf8_symbol (name),
                     parameter->object_type && !parameter->nullable
                         ? to_scm (parameter->object_type)
                         : SCM_BOOL_F);
}

static void
check_arguments (const struct c_function *function, const SCM *arguments,
                 size_t count)
{
  const struct c_signature *signature = function->signature;
  if (count != signature->count)
    refuse ("wrong-number-of-args", function->name,
            "Wrong number of arguments: the C function takes ~A, and got ~A",
            scm_list_2 (scm_from_size_t (signature->count),
                        scm_from_size_t (count)));
  for (size_t i = 0; i < count; i++)
    if (!fits_c_type (&signature->parameters[i], arguments[i]))
      refuse_misfit (&signature->parameters[i], arguments[i],
                     scm_simple_format (SCM_BOOL_F,
                                        scm_from_utf8_string ("argument ~a"),
                                        scm_list_1 (scm_from_size_t (i + 1))),
                     function->name);
}

/* A function that returns one of its arguments gives back the same object.  */
static SCM
load_result (const struct c_signature *signature, const union c_value *result,
             const union c_value *values, const SCM *arguments)
{
  const struct c_type *type = &signature->result;
  for (size_t i = 0; type->kind == C_OBJECT && i < signature->count; i++)
    if (signature->parameters[i].object_type && result->pointer
        && values[i].pointer == result->pointer
        && type_same (signature->parameters[i].object_type, type->object_type))
      return arguments[i];
  if (type->kind == C_STRING && type->is_new)
    scm_dynwind_free (result->pointer);
  return load_c_value (type, AS_RESULT, result);
}

/* Primitives.  */

static const struct c_function *
checked_c_function (SCM object, const char *who)
{
  return checked_smob (object, c_function_tag, who, "a C function");
}

static SCM
call_c_function (SCM object, SCM argument_list)
{
  const struct c_function *function
      = checked_c_function (object, "%call-c-function");
  struct c_signature *signature = function->signature;
  size_t count = 0;
  SCM *arguments = list_to_array (argument_list, &count, function->name);
  check_arguments (function, arguments, count);

  union c_value values[PARAMETER_LIMIT], result = { 0 };
  void *addresses[PARAMETER_LIMIT];
  scm_dynwind_begin (0);
  for (size_t i = 0; i < count; i++)
    {
      addresses[i] = &values[i];
      store_c_value (&signature->parameters[i], AS_ARGUMENT, &arguments[i],
                     &values[i]);
      if (signature->parameters[i].kind == C_STRING)
        scm_dynwind_free (values[i].pointer);
    }
  ffi_call (&signature->cif, function->function, &result, addresses);
  SCM value = load_result (signature, &result, values, arguments);
  scm_dynwind_end ();

  /* Or an object's finalizer could free it while the function uses it.  */
  scm_remember_upto_here_2 (argument_list, to_scm (arguments));
  return value;
}

static SCM
fits_c_function_p (SCM object, SCM value)
{
  const struct c_signature *signature
      = checked_c_function (object, "%fits-c-function?")->signature;
  return scm_from_bool (signature->count == 1
                        && fits_c_type (&signature->parameters[0], value));
}

void
init_c_function (void)
{
  c_function_tag = scm_make_smob_type ("c-function", 0);
}

void
define_c_function_primitives (void)
{
  define_primitive ("%call-c-function", 2, 0, call_c_function);
  define_primitive ("%fits-c-function?", 2, 0, fits_c_function_p);
}
