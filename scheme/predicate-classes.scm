;;; Type classes for a language without types, after Garcia and Lumsdaine,
;;; "Type Classes Without Types" (2005).  The manual lists the departures from
;;; the paper, and its last chapter follows a call through the code.

(define-module (predicate-classes)
  #:use-module (predicate-classes internal abi)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel run declare)
  #:use-module (predicate-classes kernel run errors)
  #:autoload (predicate-classes kernel syntax classes)
  (expand-define-class expand-let-class)
  #:autoload (predicate-classes kernel syntax instances)
  (expand-define-instance expand-instance-of expand-instance-of?
   expand-let-instance expand-let-instance-in-force? expand-remove-instance!
   expand-with-instance)
  #:autoload (predicate-classes kernel syntax qualified)
  (expand-define-open-qualified expand-define-qualified)
  #:autoload (predicate-classes kernel syntax scopes) (expand-next-instance)
  #:autoload (predicate-classes early instances) (expand-define-instances)
  #:autoload (predicate-classes trailing syntax)
  (parse-trailing trailing-finisher)
  #:autoload (predicate-classes types instances)
  (generic-builder pattern-removal)
  #:replace (define-class)
  #:export (let-class define-instance define-instances let-instance
            with-instance next-instance remove-instance! define-qualified
            define-open-qualified instance-of? instance-of
            let-instance-in-force?)
  #:re-export (predicate-class? predicate-class-name predicate-class-operations
               predicate-class-instances predicate-class-superclasses
               dispatch-error? no-instance-error? ambiguous-dispatch-error?
               dispatch-error-operation dispatch-error-arguments
               dispatch-error-candidates))

;; In a `lambda', so that the feature is only loaded for its first use.
(define-option! 'class #:trailing (lambda all (apply parse-trailing all)))
(define-option! 'method #:trailing (lambda all (apply trailing-finisher all)))
(define-option! 'instance #:for-all (lambda all (apply generic-builder all)))
(define-option! 'removal #:for-all (lambda all (apply pattern-removal all)))

(when (resolve-module '(geiser xref) #f #:ensure #f)
  (resolve-interface '(predicate-classes inspect geiser)))

(define-lazy-syntax define-class expand-define-class
  "(define-class (Name variable ...) [docstring] option ... operation ...)

Define the class Name.  An operation is (name position ... [docstring]), or
((name position ... [docstring]) default).  A call dispatches on the positions
that are class variables.  The options are #:extends ((Super variable ...) ...),
#:minimal ((operation ...) ...), #:overlap newest or most-specific,
#:binding lexical or late, and #:partial #t.  The operations of a late class are
ordinary procedures, and it has no local instances.  An instance of a partial
class only replaces one whose operations it all gives.

(define-class <name> (super ...) slot ...) is handed to GOOPS.")

(define-lazy-syntax let-class expand-let-class
  "(let-class (((Name variable ...) option ... operation ...) ...) body ...)

Run BODY with new classes, each written as for `define-class'.")

(define-lazy-syntax define-instance expand-define-instance
  "(define-instance (Class predicate ...) option ... method ...)

Declare the newest instance of Class, for what the predicates accept.  A method
is (operation expression) or ((operation . formals) body ...).  The instance
replaces one with the same predicates.  Inside a `let-instance' of Class, it
belongs to that scope alone.

The options are #:requires (Class ...), for further instances of the caller's
that the methods see, and #:for-all (variable ...).  A variable is a name or
(name bound), and makes the predicates a pattern.")

(define-lazy-syntax define-instances expand-define-instances
  "(define-instances Class ((predicate ...) option ... method ...) ...)

Declare several instances of Class, as `define-instance' forms in this order
would, or none if one fails.  Calls of the class's operations that stand in the
methods are bound early.")

(define-lazy-syntax let-instance expand-let-instance
  "(let-instance (((Class predicate ...) method ...) ...) body ...)

Run BODY with more instances, each written as for `define-instance'.  They are
seen lexically: by calls in BODY, and by the methods and qualified functions
that those reach.  Later ones are newer.")

(define-lazy-syntax with-instance expand-with-instance
  "(with-instance ((Class predicate ...) ...) body ...)

Run BODY with the visible instance that was declared for these predicates as
the newest of its class; or else the newest whose pattern matches them.  Raise
no-instance if there is none.  This selects the method of an operation that has
no marked argument.")

(define-lazy-syntax next-instance expand-next-instance
  "(next-instance argument ...)

In a method, call the same operation from the next matching instance on; in an
overload, call the next best specialisation.  Raise no-instance if there is
none.  As a value, it is a procedure that does so.")

(define-lazy-syntax remove-instance! expand-remove-instance!
  "(remove-instance! Class predicate ... [#:for-all (variable ...)])

Remove the top-level instance of Class that was declared for these predicates.
Return whether there was one.  Class may also be an overload.")

(define-lazy-syntax define-qualified expand-define-qualified
  "(define-qualified (name . formals) (Class ...) body ...)
(define-qualified name (Class ...) expression)

Define a function that sees its caller's instances of the classes.  In the body,
NAME means the function with the instances of the current call.")

(define-lazy-syntax define-open-qualified expand-define-open-qualified
  "(define-open-qualified (name . formals) (Class ...) body ...)
(define-open-qualified name (Class ...) expression)

Like `define-qualified', but NAME in the body takes the instances of the place
where it stands.")

(define-lazy-syntax instance-of? expand-instance-of?
  "(instance-of? Class value ...)

Return whether a visible instance of Class accepts the values, one for each
class variable, and one of each class that it extends.")

(define-lazy-syntax instance-of expand-instance-of
  "(instance-of Class)

Return the predicate of the values that the one-variable Class accepts.  It
sees instances that are declared later.")

(define-lazy-syntax let-instance-in-force? expand-let-instance-in-force?
  "(let-instance-in-force? Class)

Return whether a `let-instance' or `with-instance' of Class is in force here.
Where none can be, this is the constant #f, so a shortcut behind it is free.")
