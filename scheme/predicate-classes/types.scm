;;; Types: predicates that the core can compare.

(define-module (predicate-classes types)
  #:use-module (predicate-classes internal abi)
  #:use-module ((predicate-classes internal run known)
                #:select (srfi-9-type-identifier))
  #:use-module ((predicate-classes internal run types) #:select (anything?))
  #:use-module (predicate-classes internal syntax predicate)
  #:use-module (predicate-classes internal syntax tools)
  #:re-export (anything?)
  #:export (any-of
            all-of
            one-of
            pair-of
            tuple-of
            list-of
            vector-of
            recursive-type

            subtype?
            declare-subtype!
            match-type))

;;; These are macros so that they see how they were written, and which of their
;;; arguments are SRFI 9 predicates.  Used as a value, each is a procedure.

(define (expand-former form name count)
  (syntax-case form ()
    ((_ argument ...)
     (let ((arguments #'(argument ...)))
       (check-syntax (or (not count) (= count (length arguments))) form #f
                     "expected ~a predicate(s), got ~a" count
                     (length arguments))
       #`((abi make-type) #,(constant name) #,(syntax-text form)
          #,@(if (eq? name 'one-of)
                 arguments
                 (map predicate-expression arguments)))))
    (_ (identifier? form) #`((abi type-former) #,(constant name)))
    (_ (reject form #f "the arguments are not a list"))))

(define-syntax-rule (define-former name count documentation)
  (define-syntax name
    (lambda (form) documentation (expand-former form 'name count))))

(define-former any-of #f
  "(any-of predicate ...)

Return the type of the values that any of the predicates accepts.")

(define-former all-of #f
  "(all-of predicate ...)

Return the type of the values that all the predicates accept.  They are tested
from left to right, so (all-of integer? even?) is safe on any value.")

(define-former one-of #f
  "(one-of value ...)

Return the type of these values, compared by `eqv?'.")

(define-former pair-of 2
  "(pair-of first rest)

Return the type of the pairs whose car is a FIRST and whose cdr is a REST.")

(define-former tuple-of #f
  "(tuple-of predicate ...)

Return the type of the lists that have one element for each predicate.")

(define-former list-of 1
  "(list-of predicate)

Return the type of the proper lists whose elements the predicate accepts.")

(define-former vector-of 1
  "(vector-of predicate)

Return the type of the vectors whose elements the predicate accepts.")

(define-syntax recursive-type
  (lambda (form)
    "(recursive-type self expression)

Return the type EXPRESSION, in which SELF is that very type.  SELF must stand
inside a pair-of, tuple-of, list-of or vector-of."
    (syntax-case form ()
      ((_ self expression)
       (identifier? #'self)
       #`((abi make-recursive-type)
          #,(syntax-text form)
          (lambda (self) #,(deferred predicate-expression #'expression))))
      (_ (reject form #f "expected (recursive-type name expression)")))))

(define (expand-relation form procedure)
  (syntax-case form ()
    ((_ sub super)
     #`(#,procedure #,(predicate-expression #'sub)
                    #,(predicate-expression #'super)))
    (_ (identifier? form) procedure)
    (_ (reject form #f "expected two predicates"))))

(define-syntax subtype?
  (lambda (form)
    "(subtype? sub super)

Return true if every value of the predicate SUB is provably one of SUPER."
    (expand-relation form #'(abi subtype?))))

(define-syntax declare-subtype!
  (lambda (form)
    "(declare-subtype! sub super)

Declare that every value of the predicate SUB is one of SUPER.  Calls that are
ranked take it into account at once.  A cycle is refused."
    (expand-relation form #'(abi declare-subtype!))))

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

(define-syntax match-type
  (lambda (form)
    "(match-type expression ((variable predicate) body ...) ... [(else ...)])

Run the first clause whose predicate accepts the value of EXPRESSION, with its
variable bound to that value.  Raise no-instance if none does."
    (syntax-case form ()
      ((_ expression clause ...)
       #`(let ((value expression))
           #,(expand-clauses form #'value #'(clause ...))))
      (_ (reject form #f "expected (match-type expression clause ...)")))))
