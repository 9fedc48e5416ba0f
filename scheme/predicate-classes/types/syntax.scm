;;; The type formers, `subtype?' and `match-type'.

(define-module (predicate-classes types syntax)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel syntax names)
  #:use-module (predicate-classes kernel syntax predicates)
  #:use-module (predicate-classes kernel syntax tools)
  #:use-module (predicate-classes types for-all)
  #:export (expand-declare-subtype! expand-define-parametric-type expand-former
            expand-match-type expand-recursive-type expand-subtype?))

(define (type-variable? id)
  (eq? (and=> (binding-of id 'macro) transformer-info) 'type-variable))

(define (expand-former form name count)
  "Expand FORM, a use of the former NAME, which takes COUNT predicates; or any
number if that is #f."
  (syntax-case form ()
    ((_ argument ...)
     (let ((arguments #'(argument ...)))
       (check-syntax (or (not count) (= count (length arguments))) form #f
                     "expected ~a predicate(s), got ~a" count
                     (length arguments))
       #`(#,@(if (or-map type-variable? (identifiers-in arguments))
                 ;; So that it prints with the types that these stand for.
                 #`(((abi type-former) #,(constant name)))
                 #`((abi make-type) #,(constant name) #,(syntax-text form)))
          #,@(if (eq? name 'one-of)
                 arguments
                 (map predicate-expression arguments)))))
    (_ (identifier? form) #`((abi type-former) #,(constant name)))
    (_ (reject form #f "the arguments are not a list"))))

(define (expand-recursive-type form)
  "Expand FORM, a use of `recursive-type'."
  (syntax-case form ()
    ((_ self expression)
     (identifier? #'self)
     #`((abi make-recursive-type)
        #,(syntax-text form)
        (lambda (self) #,(deferred predicate-expression #'expression))))
    (_ (reject form #f "expected (recursive-type name expression)"))))

(define (expand-define-parametric-type form)
  "Expand FORM, a use of `define-parametric-type'."
  (define (previous name)
    #`((abi top-level-value) #,(constant (global-name name))))
  (define (definition name parameters documentation expression unit)
    (check-distinct form parameters "parameter")
    (define-variable-apart unit (name-tag name form) name
      #`(let ((definition ((abi parametric-definition)
                           #,(and (top-level-unit? unit)
                                  (deferred (lambda () (previous name))))
                           '#,name
                           #,(syntax-text (list parameters expression)))))
          ((abi note-parametric-type)
           definition
           (lambda #,parameters
             #,@documentation
             #((name . #,name))
             ((abi make-parametric-type)
              definition ((abi list) #,@parameters)
              (lambda () #,(deferred predicate-expression expression))))))))
  (syntax-case form ()
    ((_ (name parameter ...) documentation ... expression)
     (and (and-map identifier? #'(name parameter ...))
          (member (map string? (syntax->datum #'(documentation ...)))
                  '(() (#t))))
     (with-unit (lambda (unit)
                  (definition #'name #'(parameter ...) #'(documentation ...)
                              #'expression unit))))
    (_ (reject form #f "expected (define-parametric-type (name parameter ...) \
[docstring] expression)"))))

(define (expand-relation form procedure)
  (syntax-case form ()
    ((_ sub super)
     #`(#,procedure #,(predicate-expression #'sub)
                    #,(predicate-expression #'super)))
    (_ (identifier? form) procedure)
    (_ (reject form #f "expected two predicates"))))

(define (expand-subtype? form)
  "Expand FORM, a use of `subtype?'."
  (expand-relation form #'(abi subtype?)))

(define (expand-declare-subtype! form)
  "Expand FORM, a use of `declare-subtype!'."
  (expand-relation form #'(abi declare-subtype!)))

(define (expand-clauses form value clauses)
  (syntax-case clauses (else)
    (() #`((abi raise-no-clause) #,value))
    (((else first rest ...)) #'(let () first rest ...))
    ((((variable predicate) first rest ...) . more)
     (identifier? #'variable)
     #`(if #,(if (srfi-9-type-identifier #'predicate)
                 #`(predicate #,value)
                 #`((abi accepts?) predicate #,value))
           ((lambda (variable) (let () first rest ...)) #,value)
           #,(expand-clauses form value #'more)))
    ((clause . _)
     (reject form #'clause "expected ((variable predicate) body ...), or \
(else body ...) as the last clause"))))

(define (expand-match-type form)
  "Expand FORM, a use of `match-type'."
  (syntax-case form ()
    ((_ expression clause ...)
     #`(let ((value expression))
         #,(expand-clauses form #'value #'(clause ...))))
    (_ (reject form #f "expected (match-type expression clause ...)"))))
