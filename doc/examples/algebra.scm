;;; Symbolic differentiation.  A class groups what every kind of expression must
;;; be able to do; overloads simplify, by the most specific rule that fits.

(use-modules (predicate-classes)
             (predicate-classes overload)
             (predicate-classes types)
             (srfi srfi-9))

(define-record-type <sum> (make-sum left right) sum?
  (left sum-left) (right sum-right))
(define-record-type <product> (make-product left right) product?
  (left product-left) (right product-right))

;;; Simplifying constructors.  Their order does not matter.

(define zero (one-of 0))
(define one (one-of 1))
(define term? (any-of symbol? sum? product?))

(define/overload (sum a b) (make-sum a b))
(define/overload (sum (a number?) (b number?)) (+ a b))
(define/overload (sum (a zero) (b term?)) b)
(define/overload (sum (a term?) (b number?)) (sum b a))

(define/overload (product a b) (make-product a b))
(define/overload (product (a number?) (b number?)) (* a b))
(define/overload (product (a zero) (b term?)) 0)
(define/overload (product (a one) (b term?)) b)
(define/overload (product (a term?) (b number?)) (product b a))

;;; Expressions.

(define-class (Expression e)
  (derivative e _)
  ((->sexp e) identity))

;; In one form, so that the recursive calls are bound early.
(define-instances Expression
  ((number?)
   ((derivative n variable) 0))
  ((symbol?)
   ((derivative name variable) (if (eq? name variable) 1 0)))
  ((sum?)
   ((derivative e variable)
    (sum (derivative (sum-left e) variable)
         (derivative (sum-right e) variable)))
   ((->sexp e) `(+ ,(->sexp (sum-left e)) ,(->sexp (sum-right e)))))
  ((product?)
   ((derivative e variable)
    (let ((u (product-left e)) (v (product-right e)))
      (sum (product (derivative u variable) v)
           (product u (derivative v variable)))))
   ((->sexp e) `(* ,(->sexp (product-left e)) ,(->sexp (product-right e))))))

(define-qualified (show-derivative e) (Expression)
  (format #t "d/dx ~a = ~a\n" (->sexp e) (->sexp (derivative e 'x))))

(show-derivative (sum (product 'x 3) 7))
(show-derivative (product 'x 'y))
(show-derivative (product 'x (sum 'x 1)))

;; Let y depend on x, for one derivative only.
(let-instance (((Expression (one-of 'y)) ((derivative y variable) 'dy/dx)))
  (show-derivative (product 'x 'y)))
