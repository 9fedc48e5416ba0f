;;; What the class and instance forms do when they run.

(define-module (predicate-classes kernel run declare)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel run dispatch)
  #:use-module (predicate-classes kernel run errors)
  #:use-module (predicate-classes kernel run known)
  #:use-module (predicate-classes kernel run site)
  #:autoload (predicate-classes kernel messages brief) (refuse)
  #:autoload (predicate-classes kernel messages describe) (asked-texts)
  #:autoload (predicate-classes kernel messages warnings) (warn-of-dropped)
  #:autoload (predicate-classes kernel text) (plural text)
  #:export (asking? check-variable-count class-member? class-of-either
            class-predicate declare-instances! define-class! instance-for-types
            make-instance note-entry! note-procedure! operation-value-maker
            predicate-class-instances predicate-class-name
            predicate-class-operations predicate-class-superclasses
            predicate-class? procedure-operation remove-declared-instance!
            top-level-value value-maker))

(define (predicate-class? object)
  "Return true if OBJECT is a class: what a class's name evaluates to."
  (%class? object))

(define (predicate-class-name class)
  "Return the name of CLASS, a symbol."
  (%class-name class))

(define (predicate-class-operations class)
  "Return the names of the operations of CLASS, in the order of definition."
  (%class-operation-names class))

(define (predicate-class-superclasses class)
  "Return the classes that CLASS extends directly."
  (map car (%class-supers class)))

(define (top-level-value name)
  "Return the value that the current module itself has for NAME, else #f."
  (let ((variable (module-local-variable (current-module) name)))
    (and variable (variable-bound? variable) (variable-ref variable))))

;;; Classes.

(define* (define-class! previous name variables ranked? supers minimal
           operations documentation #:optional late? partial?)
  "Return the class NAME: PREVIOUS, updated, if that is a class with as many
VARIABLES.  SUPERS has lists (class index ...), and OPERATIONS lists (name
default-maker index-or-#f ...), where an index stands for a variable."
  (let* ((count (length variables))
         (again? (and (%class? previous)
                      (eqv? (%class-variable-count previous) count)))
         (parts (list ranked? late? partial? supers minimal operations
                      (list variables (map car (filter cadr operations)))))
         (dropped (if again? (apply %redefine-class! previous parts) '()))
         (class (if again? previous (apply %make-class name count parts))))
    (when (pair? dropped) (warn-of-dropped name dropped))
    ;; Code that was bound early to the old class must go to the new one.
    (when (and (%class? previous) (not again?)) (%change-answers!))
    (when (or documentation again?)
      (set-object-property! class 'documentation documentation))
    class))

;;; Procedures that stand for operations, as those of a late class do.

(define operations (make-doubly-weak-hash-table))

(define (note-procedure! operation procedure)
  "Note that PROCEDURE is what users call for OPERATION, and return it."
  (%set-operation-procedure! operation procedure)
  (note-entry! operation procedure)
  procedure)

(define (note-entry! operation procedure)
  "Note that PROCEDURE gives the answers of OPERATION."
  (hashq-set! operations procedure operation))

(define (procedure-operation procedure)
  "Return the operation that PROCEDURE stands for, or #f."
  (hashq-ref operations procedure #f))

(define (class-of-either object who)
  "Return OBJECT if it is a class, or the class behind the overload OBJECT."
  (let ((class (and=> (procedure-operation object) %operation-class)))
    (cond ((%class? object) object)
          ((and class (not (%class-variable-count class))) class)
          (else (refuse 'wrong-type-arg who
                        "expected a class or an overload, got ~S" object)))))

(define (predicate-class-instances class)
  "Return the top-level instances of a class, or the specialisations of an
overload, newest first."
  (%class-instances (class-of-either class 'predicate-class-instances)))

;;; Operations and qualified functions as values.

(define (value-maker snapshot make)
  "Return a procedure from a scope to what MAKE returns for its SNAPSHOT.  That
is `eq?' to itself while the snapshot stays the same."
  (let ((box (make-variable #f)))
    (lambda (scope)
      (let ((scope (snapshot scope)))
        (or (%kept-value box scope) (%keep-value! box scope (make scope)))))))

(define (operation-value-maker operation make)
  "Like `value-maker', for OPERATION."
  (value-maker (lambda (scope) (%operation-snapshot scope operation)) make))

;;; Instances.

(define (make-instance class site requires predicates+methods)
  "Return an instance of CLASS for `declare-instances!'."
  (%make-instance class (site-in-current-module site) requires
                  predicates+methods 'define-instance))

;; Only this tells one loading of a module from the next (tables/reload.h).
(add-hook! module-defined-hook
           (lambda (module) (%start-loading! (module-tag module) module)))

(define (declare-instances! scope instances)
  "Declare INSTANCES, which are of one class, in order and all at once."
  (unless (null? instances) (%declare! scope instances))
  *unspecified*)

(define (remove-declared-instance! class site . predicates)
  "Remove the top-level instance of CLASS, which may be an overload, for
PREDICATES, which were written at SITE or #f.  Return whether there was one."
  (%remove! (class-of-either class 'remove-instance!) predicates
            (site-in-current-module (or site (make-site #:texts '())))))

;; True while `with-instance' makes a type, which may then be one made before.
(define asking? (make-fluid #f))

(define (instance-for-types scope class site . predicates)
  "Return the layers of CLASS in SCOPE with the instance for PREDICATES on top."
  (or (%picked scope class site predicates)
      (%pick scope class site predicates (site-in-current-module site))
      (raise-no-instance 'with-instance predicates
                         (visible-instances class scope)
                         #:class class
                         #:shown (asked-texts site predicates))))

;;; Membership.

(define (check-variable-count who class count)
  "Raise an error from WHO unless CLASS is a class of COUNT variables."
  (unless (%class? class)
    (refuse 'wrong-type-arg who "expected a predicate class, got ~S" class))
  (unless (eqv? count (%class-variable-count class))
    (refuse 'wrong-number-of-args who "class ~A has ~A, not ~A"
            (%class-name class)
            (plural (%class-variable-count class) "variable") count)))

(define (member-by-tests? scope class . values)
  (check-variable-count 'instance-of? class (length values))
  (and (outcome-instance
        (apply find-outcome (%class-operation class #f) scope #f values))
       (and-map (lambda (super)
                  (apply class-member? scope (car super)
                         (map (lambda (index) (list-ref values index))
                              (cdr super))))
                (%class-supers class))))

(define-syntax-rule (quickly scope class value ...)
  (let ((answer (%quick-member? scope class value ...)))
    (if (unspecified? answer)
        (member-by-tests? scope class value ...)
        answer)))

(define class-member?
  (case-lambda
    "Return whether CLASS, and all that it extends, accept the values in SCOPE."
    ((scope class a) (quickly scope class a))
    ((scope class a b) (quickly scope class a b))
    ((scope class . values) (apply member-by-tests? scope class values))))

(define (class-predicate scope class)
  "Return the predicate of the values that CLASS accepts in SCOPE."
  (check-variable-count 'instance-of class 1)
  (let ((test (lambda (value) (class-member? scope class value))))
    (make-type-predicate test (%member-type class scope test)
                         (text "(instance-of ~a)" (%class-name class)))))
