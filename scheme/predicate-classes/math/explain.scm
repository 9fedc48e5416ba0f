;;; Leading `explain-dispatch' from a function to the operation that it calls.

(define-module (predicate-classes math explain)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes math promote)
  #:use-module ((predicate-classes prelude insides) #:select (this-scope))
  #:export (explain-as
            explain-further
            explain-no-call
            explain-promotion
            explain-step
            with-explainer))

(define (with-explainer operation explainer transformer)
  "Return TRANSFORMER.  `explain-dispatch' hands the arguments of a call of its
macro to the procedure that the syntax EXPLAINER makes.  Unless OPERATION is #f,
it names what `define-around' and the debugger take the macro for."
  (set-procedure-property! transformer 'dispatch-operation
                           (and (identifier? operation) operation))
  (set-procedure-property! transformer 'dispatch-explainer explainer)
  transformer)

(define-syntax-rule (explain-as call)
  "Expand into `explain-dispatch' of CALL, and load that no sooner."
  ((@ (predicate-classes inspect) explain-dispatch) call))

(define-syntax-rule (explain-promotion introduction a b)
  "If one of the variables A and B is promoted, print the template INTRODUCTION
with its side, explain that call, and return true."
  (let ((side (call-with-values (lambda () (find-promotion (this-scope) a b))
                (lambda (side method) side))))
    (when side
      (simple-format #t introduction side)
      (if (eq? side 'left)
          (explain-as (promote a b))
          (explain-as (promote b a))))
    side))

(define (explain-no-call)
  "Say that a call needs no operation."
  (display "With so few arguments, no operation is called.\n"))

(define (explain-further operands)
  "If OPERANDS is not empty, say that only the first step has been explained."
  (unless (null? operands)
    (display "That is the first step; the other operands follow.\n")))

(define-syntax-rule (explain-step (name x ...) (class operation) explanation)
  "Say whether NAME of the variables X goes to OPERATION of CLASS.  If it does,
evaluate EXPLANATION."
  (if (and (number? x) ... (not (let-instance-in-force? class)))
      (simple-format #t "~s is Guile's own: on numbers, ~a only goes by ~a \
where a let-instance of ~a is in force\n" (list 'name x ...) 'name 'operation
                     'class)
      (begin
        (simple-format #t "~a goes by ~a of ~a\n" 'name 'operation 'class)
        explanation)))
