;;; Functions whose calls are expanded in line.

(define-module (predicate-classes math inline)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes math explain)
  #:export (define-in-line))

(define (wrong-count name arguments)
  (scm-error 'wrong-number-of-args (symbol->string name)
             "wrong number of arguments: ~A" (list (length arguments)) #f))

(define-syntax define-in-line
  (lambda (form)
    "(define-in-line (name value [operation]) (Class ...) docstring
  (case-lambda (formals body) ...)
  (case-lambda explanation ...))

Define NAME as the first procedure, which is qualified by the classes, and is
called VALUE.  A call that fits fixed FORMALS expands into their BODY.
`explain-dispatch' hands a call's arguments to the second.  OPERATION is as for
`with-explainer'."
    (define (fixed? clause)
      (syntax-case clause ()
        (((x ...) body) #t)
        (_ #f)))
    (syntax-case form (case-lambda)
      ((_ (name value behind ...) (class ...) documentation
          (case-lambda clause ...) (case-lambda explanation ...))
       (with-syntax (((((x ...) body) ...) (filter fixed? #'(clause ...))))
         (with-syntax ((((operand ...) ...)
                        (map generate-temporaries #'((x ...) ...))))
           #'(begin
               (define-syntax name
                 (with-explainer
                  (or #'behind ...)
                  #'(case-lambda
                      explanation ...
                      (operands (wrong-count 'name operands)))
                  (lambda (use)
                    documentation
                    (syntax-case use ()
                      ((_ operand ...) #'(let ((x operand) ...) body))
                      ...
                      ((_ . operands) #'(value . operands))
                      (_ #'value)))))
               (define-qualified value (class ...)
                 (case-lambda
                   clause ...
                   (operands (wrong-count 'name operands)))))))))))
