;;; `define-qualified' and `define-open-qualified'.

(define-module (predicate-classes internal syntax qualified)
  #:use-module (predicate-classes internal report text)
  #:use-module (predicate-classes internal syntax info)
  #:use-module (predicate-classes internal syntax meaning)
  #:use-module (predicate-classes internal syntax names)
  #:use-module (predicate-classes internal syntax place)
  #:use-module (predicate-classes internal syntax predicate)
  #:use-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal syntax suspend)
  #:use-module (predicate-classes internal syntax tools)
  #:export (expand-define-open-qualified
            expand-define-qualified))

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
    #`(let ((box ((abi make-variable) #f)))
        (lambda (scope)
          (let ((scope ((abi %snapshot) scope
                        #,@(qualifier-arguments classes))))
            (or ((abi %kept-value) box scope)
                ((abi %keep-value!)
                 box scope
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
                             ((abi apply) procedure scope arguments))))))))))))

(define (qualified-definition form name classes expression open? unit)
  (define tag (name-tag name form))
  (define procedure (hidden-identifier name 'qualified name))
  (define value (hidden-identifier name 'qualified 'value name))
  (define (wrap caller parameters body)
    (body-region caller classes
                 (lambda (region)
                   (if (or open?
                           (or-map (lambda (id) (bound-identifier=? id name))
                                   parameters))
                       body
                       #`((let-syntax ((#,name ((abi qualified-transformer)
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
            #,(suspend expression (syntax->datum name)
                       (text "the qualified function ~a~a" (syntax->datum name)
                             (place-text form))
                       '(0 1 2 3) wrap))
          (define-apart #,tag define #,value
            #,(value-maker name procedure classes formals documentation))
          #,(deferred (lambda ()
                        (reserve-variables (list procedure value))
                        (explain-early-use unit (list name) #f)))))))

(define (expand-qualified form open?)
  (define (define-name name classes expression)
    (let ((variables (map (lambda (id)
                            (class-info-variable (lookup-class form id)))
                          classes)))
      (with-unit (lambda (unit)
                   (qualified-definition form name variables expression open?
                                         unit)))))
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

(define (expand-define-qualified form)
  "Expand FORM, a use of `define-qualified'."
  (expand-qualified form #f))

(define (expand-define-open-qualified form)
  "Expand FORM, a use of `define-open-qualified'."
  (expand-qualified form #t))
