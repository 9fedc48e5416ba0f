;;; `define-qualified' and `define-open-qualified'.

(define-module (predicate-classes internal syntax qualified)
  #:use-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal syntax transformers)
  #:use-module (predicate-classes internal syntax suspend)
  #:use-module (predicate-classes internal syntax tools)
  #:export (define-open-qualified
            define-qualified))

(define (lambda-parts expression)
  ;; The formals and the docstring, where EXPRESSION shows them.
  (syntax-case expression ()
    ((head formals first rest ...)
     (and (identifier? #'head)
          (or (free-identifier=? #'head #'lambda)
              (free-identifier=? #'head #'lambda*)))
     (values #'formals
             (and (pair? #'(rest ...))
                  (string? (syntax->datum #'first))
                  (syntax->datum #'first))))
    (_ (values #'arguments #f))))

(define (value-maker name procedure classes formals documentation)
  (with-syntax ((procedure procedure)
                (id name)
                ((documentation ...)
                 (if documentation (list documentation) '())))
    #`(lambda (scope)
        (let ((scope ((abi %snapshot) scope #,@(qualifier-arguments classes))))
          #,(syntax-case formals ()
              ((x ...)
               (and-map identifier? #'(x ...))
               #'(lambda (x ...)
                   documentation ...
                   #((name . id))
                   (procedure scope x ...)))
              ;; `apply' for the reason given in `suspend-call'.
              (_ #'(case-lambda
                     documentation ...
                     ((a) ((abi apply) procedure scope a '()))
                     ((a b) ((abi apply) procedure scope a b '()))
                     (arguments
                      #((name . id))
                      ((abi apply) procedure scope arguments)))))))))

(define (qualified-definition name classes expression open?)
  (define tag (apart-tag name))
  (define procedure (hidden-identifier name 'qualified))
  (define value (hidden-identifier name 'qualified 'value))
  (define (wrap caller parameters body)
    (body-region caller classes
                (lambda (region)
                  (if (or open?
                          (or-map (lambda (id) (bound-identifier=? id name))
                                  parameters))
                      body
                      #`((let-syntax ((#,name (qualified-transformer
                                               (syntax #,procedure)
                                               (syntax #,value) #f '#,region)))
                           (let () #,@body)))))))
  (call-with-values (lambda () (lambda-parts expression))
    (lambda (formals documentation)
      #`(begin
          (define-apart #,tag define-syntax #,name
            ((abi qualified-transformer) (syntax #,procedure) (syntax #,value)
             #,documentation))
          (define-apart #,tag define #,procedure
            #,(suspend expression (syntax->datum name) '(0 1 2 3) wrap))
          (define-apart #,tag define #,value
            #,(value-maker name procedure classes formals documentation))
          #,(deferred (lambda ()
                     (reserve-variables (list procedure value))
                     (explain-early-use (list name) procedure)))))))

(define (expand-qualified form open?)
  (define (define-name name classes expression)
    (qualified-definition name
                          (map (lambda (id)
                                 (class-info-variable (lookup-class form id)))
                               classes)
                          expression open?))
  (syntax-case form ()
    ((_ name (class ...) expression)
     (identifier? #'name)
     (define-name #'name #'(class ...) #'expression))
    ((_ (name . formals) (class ...) first rest ...)
     (identifier? #'name)
     (begin
       (check-formals form #'formals)
       (define-name #'name #'(class ...) #'(lambda* formals first rest ...))))
    (_ (reject form #f "expected name (Class ...) expression, or \
(name parameter ...) (Class ...) body ..."))))

(define-syntax define-qualified
  (lambda (form)
    "(define-qualified (name . formals) (Class ...) body ...)
(define-qualified name (Class ...) expression)

Define a function that sees its caller's instances of the classes.  In the body,
NAME means the function with the instances of the current call."
    (expand-qualified form #f)))

(define-syntax define-open-qualified
  (lambda (form)
    "(define-open-qualified (name . formals) (Class ...) body ...)
(define-open-qualified name (Class ...) expression)

Like `define-qualified', but NAME in the body takes the instances of the place
where it stands."
    (expand-qualified form #t)))
