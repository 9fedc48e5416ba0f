;;; `define-qualified' and `define-open-qualified'.

(define-module (predicate-classes kernel syntax qualified)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel syntax names)
  #:use-module (predicate-classes kernel syntax operations)
  #:use-module (predicate-classes kernel syntax scopes)
  #:use-module (predicate-classes kernel syntax suspend)
  #:use-module (predicate-classes kernel syntax tools)
  #:use-module (predicate-classes kernel text)
  #:use-module (srfi srfi-1)
  #:export (expand-define-open-qualified expand-define-qualified))

(define (value-procedure name procedure code documentation)
  ;; The function as an ordinary procedure, over `scope'.
  (with-syntax (((documentation ...) (delq #f (list documentation))))
    (if (fixed-count code)
        #`(lambda #,(clause-ids (car code))
            documentation ...
            #((name . #,name))
            (#,procedure scope #,@(clause-ids (car code))))
        ;; `apply' for the reason given in `suspend'.
        #`(case-lambda
            documentation ...
            ((a) ((abi apply) #,procedure scope a '()))
            ((a b) ((abi apply) #,procedure scope a b '()))
            (arguments #((name . #,name))
                       ((abi apply) #,procedure scope arguments))))))

(define (editor-pattern clause)
  ;; Editors show a macro's parameters only if all are plain names.
  (let ((required (clause-section clause #:required)))
    (if (equal? required (clause-ids clause)) required #`(#,@required . more))))

(define (qualified-definition form unit name classes code open?)
  (define tag (name-tag name form))
  (define procedure (hidden-identifier name 'qualified name))
  (define value (hidden-identifier name 'qualified 'value name))
  (define clauses (or (code-clauses code) '()))
  (define documentation
    (find string? (syntax->datum (append-map clause-metadata clauses))))
  (define (macro . arguments)
    #`((abi qualified-transformer) (quote-syntax #,procedure)
       (quote-syntax #,value) #,@arguments))
  (define (enter caller parameters body)
    (body-region caller classes
                 (lambda (region)
                   ;; Closed, the name means the current instantiation.
                   (if (or open? (member name parameters bound-identifier=?))
                       body
                       #`((let-syntax ((#,name #,(macro #f #`'#,region)))
                            (let () #,@body)))))))
  #`(begin
      #,(define-macro-apart tag name
          (macro documentation #f
                 (and (pair? clauses) #`'#,(map editor-pattern clauses))))
      #,(define-variable-apart unit tag procedure
          (suspend code (syntax->datum name)
                   (text "the qualified function ~a~a" (syntax->datum name)
                         (place-text form))
                   '(0 1 2 3) enter plain-finisher))
      #,(define-variable-apart unit tag value
          #`((abi value-maker)
             (lambda (scope)
               ((abi %snapshot) scope #,@(qualifier-arguments classes)))
             (lambda (scope)
               #,(value-procedure name procedure code documentation))))
      #,@(explain-early-use unit (list name) #f)))

(define (expand-qualified form open?)
  (define (define-name name ids code)
    (let ((classes (map (lambda (id) (class-variable (lookup-class form id)))
                        ids)))
      (with-unit (lambda (unit)
                   (qualified-definition form unit name classes code open?)))))
  (syntax-case form ()
    ((_ name (class ...) expression) (identifier? #'name)
     (define-name #'name #'(class ...) (parse-code #'expression)))
    ((_ (name . formals) (class ...) first rest ...) (identifier? #'name)
     (define-name #'name #'(class ...)
       (list (checked-clause form #'formals #'(first rest ...)))))
    (_ (reject form #f "expected name (Class ...) expression, or \
(name parameter ...) (Class ...) body ..."))))

(define (expand-define-qualified form)
  "Expand FORM, a use of `define-qualified'."
  (expand-qualified form #f))

(define (expand-define-open-qualified form)
  "Expand FORM, a use of `define-open-qualified'."
  (expand-qualified form #t))
