/* Scheme procedures as plain C function pointers, which are libffi closures.

   The collector does not scan a closure's memory, so a table from the address
   of each live function to its record keeps the record alive.  */

#include "host/function-pointer.h"

#include "host/convert.h"
#include "host/host.h"
#include "host/null.h"

#include <pthread.h>

static scm_t_bits invocation_tag;

static SCM live_callbacks;
static pthread_mutex_t live_callbacks_lock = PTHREAD_MUTEX_INITIALIZER;

struct callback
{
  ffi_closure *closure;
  struct c_signature *signature;
  SCM procedure;
  SCM run; /* Scheme's part of a call.  */
  gpc_t_handler handler;
  void *data;
};

/* One call from C.  */
struct frame
{
  const struct callback *callback;
  void **arguments;
  void *result;
  bool settled; /* It has a result, or the handler has been told.  */
};

/* What Scheme gets of it.  FRAME is NULL once the call has returned.  */
struct invocation
{
  scm_t_bits tag;
  struct frame *frame;
};

static SCM
begin_invocation (struct frame *frame)
{
  struct invocation *invocation
      = allocate_smob (invocation_tag, sizeof *invocation);
  invocation->frame = frame;
  return to_scm (invocation);
}

static void *
end_invocation (SCM invocation)
{
  ((struct invocation *)from_scm (invocation))->frame = NULL;
  return NULL;
}

static void *
run_in_guile (void *frame)
{
  const struct callback *callback = ((struct frame *)frame)->callback;
  SCM invocation = begin_invocation (frame);
  scm_call_2 (callback->run, callback->procedure, invocation);
  return end_invocation (invocation);
}

static void *
report_in_guile (void *frame)
{
  SCM invocation = begin_invocation (frame);
  scm_call_1 (host_procedure ("report-interruption"), invocation);
  return end_invocation (invocation);
}

static void
enter_from_c (ffi_cif *cif, void *result, void **arguments, void *callback)
{
  /* The result is zero unless the call gets as far as storing one.  */
  if (cif->rtype->size > sizeof (ffi_arg))
    *(uint64_t *)result = 0;
  else if (cif->rtype != &ffi_type_void)
    *(ffi_arg *)result = 0;
  struct frame frame = { callback, arguments, result, false };
  /* This also works in Guile mode, and on a thread that Guile has not seen.  */
  scm_with_guile (run_in_guile, &frame);
  /* A pending async runs before any handler of ours is in place.  If it raises,
     Guile prints the exception and comes back here.  */
  if (!frame.settled)
    scm_with_guile (report_in_guile, &frame);
}

static SCM
address_of (gpc_t_function function)
{
  return scm_from_uintptr_t ((uintptr_t)function);
}

gpc_t_function
make_function_pointer (SCM procedure, const char *signature, SCM object_types,
                       gpc_t_handler handler, void *data)
{
  const char *who = "gpc_c_make_function_pointer";
  SCM run = host_procedure ("run-callback");
  if (!handler)
    refuse_null ("handler", who);
  struct callback *callback = allocate (sizeof *callback);
  *callback = (struct callback){
    .signature = parse_signature (signature, object_types, who),
    .procedure
    = checked_procedure (checked_scm (procedure, "procedure", who), who),
    .run = run,
    .handler = handler,
    .data = data
  };
  const struct c_type *result = &callback->signature->result;
  if (result->kind == (result->is_new ? C_OBJECT : C_STRING))
    refuse_signature (signature,
                      "a function pointer can return a new string or an "
                      "object, but no string or new object",
                      who);

  void *code = NULL;
  callback->closure = ffi_closure_alloc (sizeof (ffi_closure), &code);
  if (!callback->closure)
    refuse_signature (signature, "libffi has no memory for a closure", who);
  if (ffi_prep_closure_loc (callback->closure, &callback->signature->cif,
                            enter_from_c, callback, code)
      != FFI_OK)
    {
      ffi_closure_free (callback->closure);
      refuse_signature (signature, "libffi cannot make such a closure", who);
    }

  const gpc_t_function function = (gpc_t_function)code;
  scm_dynwind_begin (0);
  scm_dynwind_pthread_mutex_lock (&live_callbacks_lock);
  scm_hashv_set_x (live_callbacks, address_of (function),
                   scm_from_pointer (callback, NULL));
  scm_dynwind_end ();
  return function;
}

bool
release_function_pointer (gpc_t_function function)
{
  SCM address = address_of (function);
  scm_dynwind_begin (0);
  scm_dynwind_pthread_mutex_lock (&live_callbacks_lock);
  SCM record = scm_hashv_ref (live_callbacks, address, SCM_BOOL_F);
  scm_hashv_remove_x (live_callbacks, address);
  scm_dynwind_end ();
  if (scm_is_false (record))
    return false;
  ffi_closure_free (((struct callback *)scm_to_pointer (record))->closure);
  return true;
}

/* Primitives.  */

static struct frame *
checked_frame (SCM object, const char *who)
{
  const struct invocation *invocation
      = checked_smob (object, invocation_tag, who, "a call from C");
  if (!invocation->frame)
    wrong_type (who, "a call that has not returned", object);
  return invocation->frame;
}

static SCM
invocation_arguments (SCM invocation)
{
  struct frame *frame = checked_frame (invocation, "%invocation-arguments");
  const struct c_signature *signature = frame->callback->signature;
  SCM arguments = SCM_EOL;
  for (size_t i = signature->count; i-- > 0;)
    arguments = scm_cons (load_c_value (&signature->parameters[i], AS_ARGUMENT,
                                        frame->arguments[i]),
                          arguments);
  return arguments;
}

static SCM
invocation_return_x (SCM invocation, SCM value)
{
  struct frame *frame = checked_frame (invocation, "%invocation-return!");
  const struct c_type *type = &frame->callback->signature->result;
  /* As in Scheme, any value serves as a truth value.  */
  if (type->kind != C_BOOL && !fits_c_type (type, value))
    refuse_misfit (type, value, scm_from_utf8_string ("the result"),
                   "function pointer");
  store_c_value (type, AS_RESULT, &value, frame->result);
  frame->settled = true;
  return SCM_UNSPECIFIED;
}

static SCM
invocation_fail_x (SCM invocation, SCM exception)
{
  struct frame *frame = checked_frame (invocation, "%invocation-fail!");
  frame->settled = true;
  frame->callback->handler (exception, frame->callback->data);
  return SCM_UNSPECIFIED;
}

void
init_function_pointer (void)
{
  invocation_tag = scm_make_smob_type ("call-from-c", 0);
  live_callbacks = scm_c_make_hash_table (0);
}

void
define_function_pointer_primitives (void)
{
  define_primitive ("%invocation-arguments", 1, 0, invocation_arguments);
  define_primitive ("%invocation-return!", 2, 0, invocation_return_x);
  define_primitive ("%invocation-fail!", 2, 0, invocation_fail_x);
}
