;;; Following plans and making calls.
;;;
;;; The core decides all that the keys of the arguments can decide.  What is
;;; left is to run predicates, which happens here so that they can recurse,
;;; escape and be resumed like any Scheme code.  dispatch/plan.h defines plans.

(define-module (predicate-classes kernel run dispatch)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel run errors)
  #:export (accepts-all? accepts-at? call-next-instance call-operation
            call-probed find-outcome lambda/any-count lambda/dispatch
            operation-driver outcome-instance outcome-method))

;; A procedure with a clause for each number of arguments that the primitives
;; take directly, so that it allocates nothing, and one for longer calls.  Each
;; is DIRECT with (position argument) ... added, or LONG with the list added.
(define-syntax-rule (lambda/any-count (fixed ...) documentation
                                      (direct ...) (long ...))
  "Return a procedure that takes FIXED ... and then any arguments."
  (case-lambda
    documentation
    ((fixed ... a) (direct ... (0 a)))
    ((fixed ... a b) (direct ... (0 a) (1 b)))
    ((fixed ... a b c) (direct ... (0 a) (1 b) (2 c)))
    ((fixed ...) (direct ...))
    ((fixed ... a b c d) (direct ... (0 a) (1 b) (2 c) (3 d)))
    ((fixed ... a b c d e) (direct ... (0 a) (1 b) (2 c) (3 d) (4 e)))
    ((fixed ... a b c d e f) (direct ... (0 a) (1 b) (2 c) (3 d) (4 e) (5 f)))
    ((fixed ... a b c d e f g)
     (direct ... (0 a) (1 b) (2 c) (3 d) (4 e) (5 f) (6 g)))
    ((fixed ... . arguments) (long ... arguments))))

;;; Outcomes.

(define-inlinable (accepts-at? operation instance position value)
  "Return true if INSTANCE accepts VALUE at POSITION of a call of OPERATION."
  (let ((test (%position-test operation instance position value)))
    (if (boolean? test) test (test value))))

(define (accepts-all? operation instance arguments)
  "Return true if INSTANCE accepts a call of OPERATION on ARGUMENTS."
  (let loop ((rest arguments) (position 0))
    (or (null? rest)
        (and (accepts-at? operation instance position (car rest))
             (loop (cdr rest) (1+ position))))))

(define-syntax-rule (follow-plan (start scope after)
                                 plan-of argument-at accepted-by?)
  (let follow ((plan (or start (plan-of scope after))))
    (cond ((vector? plan)
           (let ((failed (vector-ref plan 3)))
             (if ((vector-ref plan 0) (argument-at (vector-ref plan 1)))
                 (follow (or (vector-ref plan 2) (%plan-branch! plan #t)))
                 (follow (or failed (%plan-branch! plan #f))))))
          ((pair? plan) plan)
          ((variable? plan) (follow (plan-of scope (variable-ref plan))))
          ((accepted-by? plan) plan)
          (else (follow (plan-of plan plan))))))

(define-syntax select
  (syntax-rules ()
    ((_ position) #f)
    ((_ position (index argument)) argument)
    ((_ position (index argument) more ...)
     (if (eq? position index) argument (select position more ...)))))

(define-syntax-rule (direct-outcome operation start scope after
                                    (index argument) ...)
  (follow-plan (start scope after)
               (lambda (from past) (%plan operation from past argument ...))
               (lambda (position) (select position (index argument) ...))
               (lambda (instance)
                 (and (accepts-at? operation instance index argument) ...))))

(define (long-outcome operation start scope after arguments)
  (define by-position (list->vector arguments))
  (follow-plan (start scope after)
               (lambda (scope after)
                 (%plan/list operation scope after arguments))
               (lambda (position) (vector-ref by-position position))
               (lambda (instance) (accepts-all? operation instance arguments))))

(define find-outcome
  (lambda/any-count (operation scope after)
                    "Run the predicates that decide a call.  Return the pair
that ends its plan, or else the lone local instance that accepts it."
                    (direct-outcome operation #f scope after)
                    (long-outcome operation #f scope after)))

(define (outcome-instance outcome)
  "Return the instance that OUTCOME chose, or #f if there is none."
  (if (pair? outcome) (and (car outcome) (cdr outcome)) outcome))

;;; Calls.

(define-inlinable (outcome-method operation scope after outcome)
  "Return the method that OUTCOME chose for OPERATION, or #f."
  (if (pair? outcome) (car outcome) (%instance-method operation outcome)))

(define (raise-outcome outcome operation scope after arguments)
  (raise-failure (if (pair? outcome) (cdr outcome) 'method-missing)
                 operation scope after arguments))

;; Raising is a tail call too, so backtraces have no frame with the arguments.
(define-syntax-rule (call-outcome method-of expression start scope after
                                  (hidden ...) (index argument) ...)
  (let* ((operation expression)
         (outcome (direct-outcome operation start scope after
                                  (index argument) ...))
         (method (method-of operation scope after outcome)))
    (if method
        (method hidden ... argument ...)
        (raise-outcome outcome operation scope after (list argument ...)))))

(define (apply-outcome method-of operation start scope after hidden arguments)
  (let* ((outcome (long-outcome operation start scope after arguments))
         (method (method-of operation scope after outcome)))
    (if method
        (apply method (append hidden arguments))
        (raise-outcome outcome operation scope after arguments))))

(define-syntax-rule (lambda/dispatch (fixed ...) documentation method-of
                                     operation start scope after hidden ...)
  "Return a procedure that follows the plan START, or asks for one, and calls
what METHOD-OF gives for its outcome on HIDDEN and the arguments."
  (lambda/any-count
   (fixed ...) documentation
   (call-outcome method-of operation start scope after (hidden ...))
   (apply-outcome method-of operation start scope after (list hidden ...))))

(define (operation-driver operation plan)
  "Return what a call of OPERATION calls when the core cannot name the method.
It follows PLAN, or asks for one if that is #f."
  (lambda/dispatch (scope) "Call the method." outcome-method
                   operation plan scope #f scope))

(define call-next-instance
  (lambda/dispatch (operation scope after) "Go on from the instance AFTER."
                   %next-method operation #f scope after scope))

(define (call-operation operation scope . arguments)
  "Call OPERATION in SCOPE on any number of ARGUMENTS."
  (apply (%choose/list operation scope arguments) scope arguments))

;; Users' programs hold the expansion, so it names only Guile's own.  With the
;; helpers inlined each type has its own call, which is predicted far better.
(define-syntax-rule (call-probed probe scope x (argument ...) otherwise)
  "Call the method that PROBE (dispatch/probe.h) has for the variable X on the
ARGUMENTs.  If there is none, or SCOPE is not #f, evaluate OTHERWISE."
  (let ((missed (lambda () otherwise))
        (methods ((@ (guile) car) probe))
        (ref (@ (guile) vector-ref)))
    ;; The check of the length spares all the others.
    (if (and (if scope #f ((@ (guile) struct?) x))
             ((@ (guile) vector?) methods) (ref methods 16))
        (let ((is? (lambda (index)
                     ((@ (guile) eq?) ((@ (guile) struct-vtable) x)
                      (ref methods index))))
              (call (lambda (index) ((ref methods index) argument ...))))
          (cond ((is? 0) (call 1)) ((is? 2) (call 3)) ((is? 4) (call 5))
                ((is? 6) (call 7)) ((is? 8) (call 9)) ((is? 10) (call 11))
                ((is? 12) (call 13)) ((is? 14) (call 15)) (else (missed))))
        (missed))))
