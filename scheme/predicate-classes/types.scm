;;; Types: predicates that the core can compare.

(define-module (predicate-classes types)
  #:use-module (predicate-classes internal abi)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module ((predicate-classes types formers) #:select (anything?))
  #:use-module ((predicate-classes types generic) #:select (type-of))
  #:autoload (predicate-classes types syntax)
  (expand-declare-subtype!
   expand-define-parametric-type
   expand-former
   expand-match-type
   expand-recursive-type
   expand-subtype?)
  #:re-export (anything? type-of)
  #:export (any-of
            all-of
            none-of
            one-of
            pair-of
            tuple-of
            list-of
            vector-of
            recursive-type
            define-parametric-type

            subtype?
            declare-subtype!
            match-type))

;;; These are macros so that they see how they were written, and which of their
;;; arguments are SRFI 9 predicates.  Used as a value, each is a procedure.

(define-syntax-rule (define-former name count documentation)
  (define-lazy-syntax name (lambda (form) (expand-former form 'name count))
    documentation))

(define-former any-of #f
  "(any-of predicate ...)

Return the type of the values that any of the predicates accepts.")

(define-former all-of #f
  "(all-of predicate ...)

Return the type of the values that all the predicates accept.  They are tested
from left to right, so (all-of integer? even?) is safe on any value.")

(define-former none-of #f
  "(none-of predicate ...)

Return the type of the values that none of the predicates accepts.")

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

(define-lazy-syntax recursive-type expand-recursive-type
  "(recursive-type self expression)

Return the type EXPRESSION, in which SELF is that very type.  SELF must stand
inside a pair-of, tuple-of, list-of or vector-of.")

(define-lazy-syntax define-parametric-type expand-define-parametric-type
  "(define-parametric-type (name parameter ...) [docstring] expression)

Define NAME as a procedure that returns a type, which accepts what EXPRESSION
does.  Two with the same arguments are the same type, and one whose arguments
mention type variables is a pattern.")

(define-lazy-syntax subtype? expand-subtype?
  "(subtype? sub super)

Return true if every value of the predicate SUB is provably one of SUPER.")

(define-lazy-syntax declare-subtype! expand-declare-subtype!
  "(declare-subtype! sub super)

Declare that every value of the predicate SUB is one of SUPER.  Calls that are
ranked take it into account at once.  A cycle is refused.")

(define-lazy-syntax match-type expand-match-type
  "(match-type expression ((variable predicate) body ...) ... [(else ...)])

Run the first clause whose predicate accepts the value of EXPRESSION, with its
variable bound to that value.  Raise no-instance if none does.")
