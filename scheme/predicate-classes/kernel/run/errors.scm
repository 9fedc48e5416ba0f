;;; The exceptions of dispatch, and the one place that raises them.

(define-module (predicate-classes kernel run errors)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel run known)
  #:use-module (ice-9 exceptions)
  #:autoload (predicate-classes kernel messages brief) (lazy-text refuse)
  #:autoload (predicate-classes kernel messages failures)
  (ambiguity-message no-instance-message refuse-call)
  #:export (ambiguous-dispatch-error? checked-method dispatch-error-arguments
            dispatch-error-candidates dispatch-error-operation dispatch-error?
            no-instance-error? raise-ambiguous-dispatch raise-failure
            raise-no-instance raise-wrong-count visible-instances))

;; The fields are behind a procedure, since printing an exception prints its
;; fields, and printing the arguments may crash.  The parent is what R6RS calls
;; &error, so that every module's `error?' is true of these.
(define &dispatch-error
  (make-exception-type '&dispatch-error &external-error '(details)))
(define &no-instance (make-exception-type '&no-instance &dispatch-error '()))
(define &ambiguous-dispatch
  (make-exception-type '&ambiguous-dispatch &dispatch-error '()))

(define-syntax-rule (define-exception-predicate name type documentation)
  (begin
    (define (name object)
      documentation
      (and (record? object) ((exception-predicate type) object)))
    (note-record-predicate name type)))

(define-exception-predicate dispatch-error? &dispatch-error
  "Return true if OBJECT is a no-instance or an ambiguous-dispatch error.")
(define-exception-predicate no-instance-error? &no-instance
  "Return true if OBJECT says that no instance accepts a call.")
(define-exception-predicate ambiguous-dispatch-error? &ambiguous-dispatch
  "Return true if OBJECT says that no matching instance is the most specific.")

(define details
  (exception-accessor &dispatch-error
                      (record-accessor &dispatch-error 'details)))

(define-syntax-rule (define-field name index documentation)
  (define (name error)
    documentation
    (unless (dispatch-error? error)
      (refuse 'wrong-type-arg 'name "expected a dispatch error, got ~S" error))
    (list-ref ((details error)) index)))

(define-field dispatch-error-operation 0
  "Return the name of the operation that raised ERROR, a symbol.")
(define-field dispatch-error-arguments 1
  "Return the list of the arguments of the call that raised ERROR.")
(define-field dispatch-error-candidates 2
  "Return the instances that ERROR is about: the rivals of an ambiguity, or
else all that were visible, newest first.")

(define (raise-dispatch-error type key name arguments candidates message)
  (raise-exception
   (make-exception
    ((record-constructor type) (lambda () (list name arguments candidates)))
    (make-exception-from-throw
     key (list (symbol->string name) "~A" (list (lazy-text message)) #f)))))

(define (print-dispatch-error port key arguments print-default)
  (if (and (= (length arguments) 4) (pair? (caddr arguments)))
      (display (caaddr arguments) port)
      (print-default)))

(set-exception-printer! 'no-instance print-dispatch-error)
(set-exception-printer! 'ambiguous-dispatch print-dispatch-error)

(define (raise-no-instance name arguments candidates . circumstances)
  "Raise no-instance for the operation NAME.  CIRCUMSTANCES are the keyword
arguments of `no-instance-message'."
  (raise-dispatch-error &no-instance 'no-instance name arguments candidates
                        (lambda ()
                          (apply no-instance-message name arguments candidates
                                 circumstances))))

(define (raise-ambiguous-dispatch operation arguments rivals . circumstances)
  "Raise ambiguous-dispatch for OPERATION.  CIRCUMSTANCES are the keyword
arguments of `ambiguity-message'."
  (raise-dispatch-error &ambiguous-dispatch 'ambiguous-dispatch
                        (%operation-name operation) arguments rivals
                        (lambda ()
                          (apply ambiguity-message operation arguments rivals
                                 circumstances))))

(define (raise-wrong-count name count arguments)
  "Raise the error for a method or qualified function NAME that takes COUNT
arguments and got ARGUMENTS."
  (refuse 'wrong-number-of-args name
          "Wrong number of arguments: it takes ~A, and got ~A"
          count (length arguments)))

(define (checked-method value what)
  "Return VALUE, which the expression described by the string WHAT gave, or
raise an error if it is no procedure."
  (unless (procedure? value)
    (refuse 'wrong-type-arg 'apply
            "~A is ~S, which is no procedure; to return that value, give it a \
parameter list and a body" what value))
  value)

(define (visible-instances class scope)
  "Return the instances of CLASS in SCOPE, in the order that calls try them."
  (apply append (%scope-instances scope class)))

(define* (raise-failure why operation scope after arguments #:optional more)
  "Raise the error for a call of OPERATION whose plan ended with WHY.  The thunk
MORE returns further lines for its message."
  (let ((class (%operation-class operation)))
    (cond ((pair? why)
           (raise-ambiguous-dispatch operation arguments why #:after after))
          ((eq? why 'no-instance)
           (raise-no-instance (%operation-name operation) arguments
                              (visible-instances class scope)
                              #:class class #:operation operation #:after after
                              #:newer (and (%scope-outdated? scope class)
                                           (visible-instances class #f))
                              #:more more))
          (else (refuse-call why operation after arguments)))))
