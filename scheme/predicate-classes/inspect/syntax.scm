;;; The forms that look inside: `explain-dispatch', and the debugger's.

(define-module (predicate-classes inspect syntax)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel syntax operations)
  #:use-module (predicate-classes kernel syntax scopes)
  #:use-module (predicate-classes kernel syntax tools)
  #:autoload (predicate-classes override syntax) (operation-behind)
  #:export (expand-explain-dispatch expand-operation-or-value))

;; A macro that stands in front of an operation, as + does of `add', may give the
;; syntax of a procedure that explains a call with its arguments.
(define (own-explainer id)
  (and=> (binding-of id 'macro)
         (lambda (transformer)
           (procedure-property transformer 'dispatch-explainer))))

(define (expand-explain-dispatch form)
  "Expand FORM, a use of `explain-dispatch'."
  (syntax-case form ()
    ((_ (operator argument ...))
     (own-explainer #'operator)
     #`(#,(own-explainer #'operator) argument ...))
    ((_ (operator argument ...))
     (let ((operation (operation-meaning #'operator form)))
       (if operation
           #`((abi explain-call-at)
              #,(and (early-procedure-for operation (length #'(argument ...)))
                     #t)
              #,(operation-variable operation) #,(current-scope)
              argument ...)
           #'((abi explain-overload-call) operator argument ...))))
    (_ (reject form #f
               "expected (explain-dispatch (operation argument ...))"))))

(define (expand-operation-or-value form)
  "Expand FORM, (_ expression), into a list of the operation that the expression
names, or else into a vector of its value."
  (syntax-case form ()
    ((_ expression)
     (let ((operation (operation-behind #'expression form)))
       (if operation
           #`((abi list) #,(operation-variable operation))
           #'((abi vector) expression))))))
