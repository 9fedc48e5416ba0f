;;; What promotion and the last resorts need beyond the public forms.  A scope
;;; stands for the instances in force at a place; methods get it as a hidden
;;; first argument.

(define-module (predicate-classes prelude insides)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes internal core)
  #:use-module ((predicate-classes kernel run dispatch)
                #:select (accepts-at? call-next-instance find-outcome
                          outcome-instance))
  #:use-module ((predicate-classes kernel run errors)
                #:select (raise-failure))
  #:use-module ((predicate-classes kernel run site) #:select (make-site))
  #:use-module ((predicate-classes types) #:select (anything?))
  #:autoload (predicate-classes override around) (add-around!)
  #:autoload (predicate-classes kernel syntax scopes)
  (bind-scope current-scope next-call)
  #:export (any-instance?
            before-instances!
            call-in
            call-past-arounds
            call-renewing
            callee
            callers-scope
            chosen-instance
            class-operation
            define-rider-class
            in-scope
            instance-method
            instances-for
            make-rider
            record-type-of-predicate
            scope-rider
            set-last-resort!
            this-scope
            top-level-method
            with-rider
            withdraw-method!
            wrap-innermost!)
  #:re-export (accepts-at? call-next-instance raise-failure))

;;; Scopes.

(define-syntax this-scope
  (lambda (form)
    "(this-scope)

Return the scope of this place."
    (current-scope)))

(define-syntax callers-scope
  (lambda (form)
    "(callers-scope)

In a method or default, return the scope that `next-instance' passes on, which
has all the caller's classes."
    (next-call form (lambda (use scope . _) scope))))

(define-syntax in-scope
  (lambda (form)
    "(in-scope scope expression)

Evaluate EXPRESSION as at a place that has SCOPE."
    (syntax-case form ()
      ((_ scope expression)
       (bind-scope '() #'(scope) #f (const #'(expression))
                   (lambda (region scope) scope))))))

;;; Riders.  A rider is a procedure that travels with a scope: through
;;; `next-instance', and into the methods that require its class, but no others.

;; Late, so that operations as values keep nothing of it.
(define-syntax-rule (define-rider-class name documentation)
  "Define NAME as a class that stands for one sort of rider."
  (define-class (name a) documentation #:binding late (rider a)))

(define rider-site
  (make-site #:methods '(rider) #:texts '(#f) #:written '("_")))

(define (make-rider class procedure)
  "Return a rider of CLASS that holds PROCEDURE."
  (%local-instance-2 #f class rider-site anything? procedure))

(define-inlinable (with-rider scope rider)
  "Return SCOPE with RIDER, in place of any other of its class."
  (if scope (%extend-scope scope rider) rider))

(define-inlinable (scope-rider scope class)
  "Return the procedure of the rider of CLASS in SCOPE, or #f."
  (and scope (%scope-local? scope class)
       (%choose-1 (%class-operation class 'rider) scope #f)))

;;; Operations of two arguments.

(define (class-operation class name)
  "Return the operation NAME of CLASS."
  (%class-operation class name))

(define-inlinable (callee operation scope a b)
  "Return what a call of OPERATION calls, which takes SCOPE, A and B."
  (%choose-2 operation scope a b))

(define-inlinable (call-in operation scope a b)
  "Call OPERATION on A and B in SCOPE."
  ((%choose-2 operation scope a b) scope a b))

(define-inlinable (call-past-arounds operation scope a b)
  "Like `call-in', for a call that has been through the around methods."
  ;; The core has a shortcut for such calls only where there are any.
  (if (%operation-hook operation)
      ((%choose-inner-2 operation scope a b) scope a b)
      (call-in operation scope a b)))

(define-inlinable (chosen-instance operation scope a b)
  "Return the instance that takes a call of OPERATION on A and B, or #f."
  (outcome-instance (find-outcome operation scope #f a b)))

(define (instance-method operation instance)
  "Return the method that INSTANCE has for OPERATION."
  (%instance-method operation instance))

(define (top-level-method operation a b)
  "Return the method for a call of OPERATION on A and B outside any scope, or #f
if there is none or it is a double's."
  (let ((instance (chosen-instance operation #f a b)))
    (and instance (not (%instance-double? instance))
         (%instance-method operation instance))))

;;; Instances and types.

(define unwritten (make-site #:texts '(#f) #:written '("_")))

(define (instances-for class type)
  "Return the top-level instances of CLASS that were declared for just TYPE."
  (%class-instances-for class (list type) unwritten))

(define (withdraw-method! class name type)
  "Remove the instance of CLASS for TYPE, and return its method for NAME."
  (let ((instance (car (instances-for class type))))
    (remove-instance! class type)
    (%instance-method (%class-operation class name) instance)))

(define (call-renewing instance thunk)
  "Call THUNK.  If that replaces INSTANCE, the new one keeps its place."
  (with-fluids ((%renewed instance)) (thunk)))

(define (record-type-of-predicate predicate)
  "Return the record type whose very predicate PREDICATE is known to be, or #f."
  (let ((types (%named-types predicate)))
    (and (= (length types) 1) (record-type? (car types))
         (%subtype? predicate (car types)) (%subtype? (car types) predicate)
         (car types))))

;;; Classes.

(define (any-instance? scope class)
  "Return true if CLASS has an instance at top level or in SCOPE."
  (or (positive? (%class-instance-count class))
      (or-map pair? (%scope-instances scope class))))

(define (before-instances! class thunk)
  "Have THUNK called before the first instance of CLASS is made."
  (%before-instances! class thunk))

(define (wrap-innermost! operation maker)
  "Give OPERATION an innermost around method that users do not see.  MAKER gets
the next method and returns this one."
  (add-around! operation #t #f maker))

(define (set-last-resort! operation maker)
  "Say what OPERATION does when no instance takes a call.  MAKER gets the
instance that the call goes on from, or #f, and returns a method."
  (%set-fallback! operation maker))
