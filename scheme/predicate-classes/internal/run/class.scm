;;; What the class and instance forms do when they run.

(define-module (predicate-classes internal run class)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes internal site)
  #:use-module (predicate-classes internal run dispatch)
  #:use-module (predicate-classes internal run errors)
  #:use-module (predicate-classes internal run known)
  #:autoload (predicate-classes internal report describe)
  (asked-texts
   instance-head
   instance-place)
  #:autoload (predicate-classes internal report text) (join plural refuse text)
  #:export (apply-trailing
            call-renewing
            check-variable-count
            class-member?
            class-predicate
            declare-instance!
            declare-instances!
            define-class!
            make-instance
            note-entry!
            note-procedure!
            predicate-class-name
            predicate-class-operations
            predicate-class-superclasses
            predicate-class?
            procedure-entry?
            procedure-operation
            promote-instance
            top-level-value))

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

(define (warn-of-dropped name dropped)
  (for-each (lambda (loss)
              (simple-format (current-warning-port)
                             "WARNING: redefining ~a dropped the instance ~a \
at ~a, which lacks ~a\n"
                             name (instance-head (car loss))
                             (instance-place (car loss))
                             (join (cdr loss) ", ")))
            dropped))

(define* (define-class! previous name variables ranked? supers minimal
           operations documentation #:optional late? partial?)
  "Return the class NAME: PREVIOUS, updated, if that is a class with as many
VARIABLES.  SUPERS has lists (class index ...), and OPERATIONS lists (name
default-maker index-or-#f ...), where an index stands for a variable."
  (let* ((notes (list variables (map car (filter cadr operations))))
         (class (if (and (%class? previous)
                         (eqv? (%class-variable-count previous)
                               (length variables)))
                    (begin
                      (warn-of-dropped name
                                       (%redefine-class! previous ranked? late?
                                                         partial? supers minimal
                                                         operations notes))
                      previous)
                    (%make-class name (length variables) ranked? late? partial?
                                 supers minimal operations notes))))
    ;; Code that was bound early to the old class must go to the new one.
    (when (and (%class? previous) (not (eq? class previous)))
      (%change-answers!))
    (when (or documentation (eq? class previous))
      (set-object-property! class 'documentation documentation))
    class))

;;; Procedures that stand for operations: overloads, the operations of late
;;; classes, and the entries of both.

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

(define (procedure-entry? procedure)
  "Return true if PROCEDURE, which stands for an operation, is an entry."
  (not (eq? procedure (%operation-procedure (procedure-operation procedure)))))

;;; Instances.

(define (make-instance class site requires predicates+methods)
  "Return an instance of CLASS for `declare-instance!'."
  (%make-instance class (site-in-current-module site) requires
                  predicates+methods 'define-instance))

(define (declare-instance! scope instance)
  "Make INSTANCE the newest of its class in SCOPE."
  (declare-instances! scope (list instance)))

(define renewed (make-fluid #f))

(define (call-renewing instance thunk)
  "Call THUNK.  If that replaces the top-level INSTANCE, the new one keeps its
place among the others and in the source."
  (with-fluids ((renewed instance)) (thunk)))

(define (declare-instances! scope instances)
  "Declare INSTANCES, which are of one class, in order and all at once."
  (unless (null? instances)
    (%declare! scope instances (fluid-ref renewed)))
  *unspecified*)

(define (promote-instance scope class site . predicates)
  "Return the layers of CLASS in SCOPE with the instance for PREDICATES on top."
  (or (%promoted scope class site predicates)
      (%promote scope class site predicates (site-in-current-module site))
      (raise-no-instance 'with-instance predicates
                         (visible-instances class scope)
                         #:class class
                         #:shown (asked-texts site predicates))))

;; Asking for an arity is slow.
(define limits (make-weak-key-hash-table))

(define (most-arguments procedure)
  (or (hashq-ref limits procedure)
      (let ((arity (or (procedure-minimum-arity procedure) '(0 0 #t))))
        (hashq-set! limits procedure
                    (if (caddr arity) +inf.0 (+ (car arity) (cadr arity)))))))

(define (apply-trailing trailing method positions arguments)
  "Apply METHOD to ARGUMENTS, of which the procedure TRAILING deals with those
beyond the number of POSITIONS."
  (apply trailing
         (apply method (if (> (most-arguments method) positions)
                           arguments
                           (list-head arguments positions)))
         (list-tail arguments positions)))

;;; Membership.

(define (check-variable-count who class count)
  "Raise an error from WHO unless CLASS is a class of COUNT variables."
  (unless (%class? class)
    (refuse 'wrong-type-arg who "expected a predicate class, got ~S" class))
  (unless (eqv? count (%class-variable-count class))
    (refuse 'wrong-number-of-args who "class ~A has ~A, not ~A"
            (%class-name class)
            (plural (%class-variable-count class) "variable")
            count)))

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
