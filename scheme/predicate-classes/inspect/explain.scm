;;; What `explain-dispatch' does when it runs.

(define-module (predicate-classes inspect explain)
  #:use-module (predicate-classes inspect report)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel messages brief)
  #:use-module (predicate-classes kernel messages catch)
  #:use-module (predicate-classes kernel run declare)
  #:use-module (predicate-classes kernel run dispatch)
  #:use-module (predicate-classes kernel run errors)
  #:export (explain-call explain-call-at explain-overload-call))

(define (explain-call-at entry? operation scope . arguments)
  "Print which instance a call of OPERATION in SCOPE takes, and why.  ENTRY?
says that the call goes through an entry."
  (define (outcome)
    (let go-on ((after #f))
      (let* ((outcome (apply find-outcome operation scope after arguments))
             (chosen (outcome-instance outcome)))
        (if (and chosen (passes-on? chosen operation))
            (go-on chosen)
            outcome))))
  (define (explain outcome)
    (let* ((chosen (outcome-instance outcome))
           (why (and (not chosen) (cdr outcome))))
      (when (and (symbol? why) (not (eq? why 'no-instance)))
        (raise-failure why operation scope #f arguments))
      (print-choice operation scope arguments chosen (and (pair? why) why)
                    entry?)))
  (cond ((catch-all outcome (const #f)) => explain)
        ((print-raising operation scope arguments) *unspecified*)
        (else (explain (outcome)))))

(define (explain-call operation scope . arguments)
  "Like `explain-call-at', for a call that goes through no entry."
  (apply explain-call-at #f operation scope arguments))

(define (explain-overload-call procedure . arguments)
  "Print which instance a call of PROCEDURE, an overload or a late operation,
takes, and why."
  (let ((operation (procedure-operation procedure)))
    (unless operation
      (refuse 'wrong-type-arg 'explain-dispatch
              "expected a call of a class operation or an overload, but ~S is \
neither" procedure))
    (apply explain-call-at (not (eq? procedure (%operation-procedure operation)))
           operation #f arguments)))
