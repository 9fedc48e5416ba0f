;;; Functions whose calls are expanded in line.

(define-module (predicate-classes math inline)
  #:use-module (predicate-classes)
  #:export (define-in-line))

(define (wrong-count name arguments)
  (scm-error 'wrong-number-of-args (symbol->string name)
             "wrong number of arguments: ~A" (list (length arguments)) #f))

(define-syntax define-in-line
  (lambda (form)
    "(define-in-line (name value) (Class ...) docstring (formals body) ...)

Define NAME as a `case-lambda' that is qualified by the classes, and is called
VALUE.  A call that fits fixed FORMALS expands into their BODY."
    (define (fixed? clause)
      (syntax-case clause ()
        (((x ...) body) #t)
        (_ #f)))
    (syntax-case form ()
      ((_ (name value) (class ...) documentation clause ...)
       (with-syntax (((((x ...) body) ...) (filter fixed? #'(clause ...))))
         (with-syntax ((((operand ...) ...)
                        (map generate-temporaries #'((x ...) ...))))
           #'(begin
               (define-syntax name
                 (lambda (use)
                   documentation
                   (syntax-case use ()
                     ((_ operand ...) #'(let ((x operand) ...) body))
                     ...
                     ((_ . operands) #'(value . operands))
                     (_ #'value))))
               (define-qualified value (class ...)
                 (case-lambda
                   clause ...
                   (operands (wrong-count 'name operands)))))))))))
