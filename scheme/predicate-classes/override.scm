;;; Test doubles and wrappers.

(define-module (predicate-classes override)
  #:use-module ((predicate-classes) #:select (next-instance))
  #:use-module (predicate-classes kernel run bindings)
  #:autoload (predicate-classes override syntax)
  (expand-define-around
   expand-parameterize-instances
   expand-remove-around!)
  #:export (define-around
            parameterize-instances
            remove-around!)
  #:re-export (next-instance))

(define-lazy-syntax parameterize-instances expand-parameterize-instances
  "(parameterize-instances (binding ...) body ...)

While BODY runs, let every call try these instances before the top-level ones.
A binding is ((Class predicate ...) method ...), as in `let-instance', or
((overload parameter ...) body ...).  They are dynamic, as with `parameterize',
and `next-instance' reaches what they hide.")

(define-lazy-syntax define-around expand-define-around
  "(define-around key (operation . formals) body ...)

Run BODY for every call of OPERATION, which may be an overload.  There
`next-instance' goes on with the call.  The newest around method is outermost;
one with the same KEY, an identifier, is replaced in its place.")

(define-lazy-syntax remove-around! expand-remove-around!
  "(remove-around! operation key)

Remove the around method of OPERATION that has the identifier KEY.  Return
whether there was one.")
