;;; Overloaded functions.  The most specific specialisation is called, whatever
;;; the order of definition.

(define-module (predicate-classes overload)
  #:use-module ((predicate-classes) #:select (next-instance))
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel run errors)
  #:use-module ((predicate-classes overload run) #:select (overload?))
  #:autoload (predicate-classes early overloads) (expand-define/overloads)
  #:autoload (predicate-classes overload syntax)
  (expand-declare-overload expand-define/overload expand-resolve-overload)
  #:export (declare-overload
            define/overload
            define/overloads
            resolve-overload)
  #:re-export (overload?
               next-instance

               dispatch-error?
               no-instance-error?
               ambiguous-dispatch-error?
               dispatch-error-operation
               dispatch-error-arguments
               dispatch-error-candidates))

(define-lazy-syntax define/overload expand-define/overload
  "(define/overload (name parameter ... [. rest]) [docstring] body ...)

Add a specialisation to the procedure NAME, which the first use defines.  A
parameter is a variable or (variable predicate).  After these may come
#:optional, #:key and #:rest as in `lambda*', or #:rest (variable predicate).  A
call takes the matching specialisation that is a subtype of every other match at
every position.  A first use in an inner body starts a new procedure.

#:for-all (variable ...) before the body declares type variables, each a name or
(name bound).  Arguments whose whole type is one variable must have one type.")

(define-lazy-syntax define/overloads expand-define/overloads
  "(define/overloads name ((parameter ... [. rest]) [docstring] body ...) ...)

Add several specialisations to NAME, as `define/overload' forms in this order
would, or none if one fails.  In the bodies NAME is bound lexically, to a
procedure that gives the same answers and is bound early.")

(define-lazy-syntax declare-overload expand-declare-overload
  "(declare-overload name [docstring] [#:fallback procedure])

Define NAME as an overload with no specialisations, or keep those that it has.
The fallback gets every call that none accepts.  If it is written as NAME, it is
what NAME meant before.")

(define-lazy-syntax resolve-overload expand-resolve-overload
  "(resolve-overload overload predicate ...)

Return the specialisation that is best for arguments which are only known to be
of these types, as a bare procedure.  Raise an error as a call would.")
