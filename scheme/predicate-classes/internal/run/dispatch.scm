;;; Following plans and making calls.
;;;
;;; The core decides all that the keys of the arguments can decide.  What is
;;; left is to run predicates, which happens here so that they can recurse,
;;; escape and be resumed like any Scheme code.  dispatch/plan.h defines plans.

(define-module (predicate-classes internal run dispatch)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes internal probe)
  #:use-module (predicate-classes internal run errors)
  #:export (call-next-instance
            call-next-specialisation
            find-outcome
            operation-driver
            outcome-instance
            lambda/any-count
            overload-dispatcher
            overload-driver))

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

(define-inlinable (accepts? operation instance position value)
  (let ((test (%position-test operation instance position value)))
    (if (boolean? test) test (test value))))

(define (accepts-all? operation instance arguments)
  (let loop ((rest arguments) (position 0))
    (or (null? rest)
        (and (accepts? operation instance position (car rest))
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
                 (and (accepts? operation instance index argument) ...))))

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
  (if (pair? outcome)
      (and (car outcome) (cdr outcome))
      outcome))

;;; Calls.

(define-inlinable (outcome-method outcome operation)
  (if (pair? outcome) (car outcome) (%instance-method operation outcome)))

(define (raise-outcome outcome operation scope after arguments)
  (raise-failure (if (pair? outcome) (cdr outcome) 'method-missing)
                 operation scope after arguments))

;; HIDDEN is what a method takes before the arguments.  Raising is a tail call
;; as well, which keeps frames that hold the arguments out of backtraces.
(define-syntax-rule (call-method outcome operation scope after (hidden ...)
                                 argument ...)
  (let ((method (outcome-method outcome operation)))
    (if method
        (method hidden ... argument ...)
        (raise-outcome outcome operation scope after (list argument ...)))))

(define (apply-method outcome operation scope after hidden arguments)
  (let ((method (outcome-method outcome operation)))
    (if method
        (apply method (append hidden arguments))
        (raise-outcome outcome operation scope after arguments))))

(define-syntax-rule (call-outcome operation-expression start scope after hidden
                                  (index argument) ...)
  (let* ((operation operation-expression)
         (outcome (direct-outcome operation start scope after
                                  (index argument) ...)))
    (call-method outcome operation scope after hidden argument ...)))

(define (apply-outcome operation start scope after hidden arguments)
  (apply-method (long-outcome operation start scope after arguments)
                operation scope after hidden arguments))

(define-syntax-rule (lambda/dispatch (fixed ...) documentation
                                     operation start scope after hidden ...)
  (lambda/any-count (fixed ...) documentation
                    (call-outcome operation start scope after (hidden ...))
                    (apply-outcome operation start scope after
                                   (list hidden ...))))

(define (operation-driver operation plan)
  "Return what a call of OPERATION calls when the core cannot name the method.
It follows PLAN, or asks for one if that is #f."
  (lambda/dispatch (scope) "Call the method." operation plan scope #f scope))

(define (overload-driver operation plan)
  "Return the same for an overload, whose methods take no scope."
  (lambda/dispatch () "Call the specialisation." operation plan #f #f))

;; A generic instance stays visible under those that `with-instance' has matched
;; from it.  Where one of these takes the call, it has had its turn.
(define-syntax-rule (go-on scope find accepted-by? again finish)
  (let* ((outcome find)
         (chosen (outcome-instance outcome)))
    (if (and scope
             (let loop ((others (%stand-ins scope chosen)))
               (and (pair? others)
                    (or (accepted-by? (car others)) (loop (cdr others))))))
        (again chosen)
        (finish outcome))))

(define-syntax-rule (call-next operation scope after (index argument) ...)
  (go-on scope
         (direct-outcome operation #f scope after (index argument) ...)
         (lambda (other) (and (accepts? operation other index argument) ...))
         (lambda (chosen)
           (call-next-instance operation scope chosen argument ...))
         (lambda (outcome)
           (call-method outcome operation scope after (scope) argument ...))))

(define (apply-next operation scope after arguments)
  (go-on scope
         (long-outcome operation #f scope after arguments)
         (lambda (other) (accepts-all? operation other arguments))
         (lambda (chosen) (apply-next operation scope chosen arguments))
         (lambda (outcome)
           (apply-method outcome operation scope after (list scope) arguments))))

(define call-next-instance
  (lambda/any-count (operation scope after)
                    "Call the method of the next instance from AFTER on."
                    (call-next operation scope after)
                    (apply-next operation scope after)))

(define call-next-specialisation
  (lambda/dispatch (after) "Call the best specialisation after AFTER."
                   (%class-operation (%instance-class after) #f) #f #f after))

;;; An overload is a closure.  Guile prints its clauses, so it has few.

(define-syntax-rule (call-chosen choose operation argument ...)
  ((choose operation #f argument ...) argument ...))

(define absent (list 'absent))

(define (overload-dispatcher operation)
  "Return the procedure that is the overload whose operation is OPERATION."
  (let ((probe-1 (%operation-probe operation 1 0))
        (probe-2 (%operation-probe operation 2 0))
        (probe-3 (%operation-probe operation 3 0)))
    (define (call-long a b c d e f g z)
      (cond ((pair? z)
             (let ((arguments (cons* a b c d e f g z)))
               (apply (%choose/list operation #f arguments) arguments)))
            ((eq? f absent) (call-chosen %choose operation a b c d e))
            ((eq? g absent) (call-chosen %choose operation a b c d e f))
            (else (call-chosen %choose operation a b c d e f g))))
    (case-lambda*
      ((a b)
       (call-probed probe-2 #f a (a b) (call-chosen %choose-2 operation a b)))
      ((a) (call-probed probe-1 #f a (a) (call-chosen %choose-1 operation a)))
      ((a b c)
       (call-probed probe-3 #f a (a b c)
                    (call-chosen %choose-3 operation a b c)))
      ((a b c d) (call-chosen %choose-4 operation a b c d))
      ((#:optional (a absent) b c d e (f absent) (g absent) . z)
       (if (eq? a absent)
           (call-chosen %choose operation)
           (call-long a b c d e f g z))))))
