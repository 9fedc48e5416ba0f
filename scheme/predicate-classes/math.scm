;;; Guile's numerical functions, for other types too.  On numbers each is
;;; Guile's own.

(define-module (predicate-classes math)
  #:use-module ((guile) #:prefix guile:)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes arithmetic)
  #:use-module (predicate-classes math comparisons)
  #:use-module ((predicate-classes math elementary) #:select (Elementary))
  #:use-module ((predicate-classes math elementary) #:prefix class:)
  #:use-module (predicate-classes math explain)
  #:use-module (predicate-classes math inline)
  #:use-module (predicate-classes math promote)
  #:use-module ((predicate-classes prelude ord) #:select (Ord))
  #:re-export (Arithmetic add sub mul div Elementary Promote promote)
  #:re-export-and-replace (+ - * / = < > <= >= min max
                             zero? positive? negative?)
  #:replace (sqrt exp log sin cos tan asin acos atan abs expt))

;; The operation is called in line, so that its methods see all the instances of
;; that place.  As a value, the function passes on those of these classes.
(define-syntax-rule (define-function (name value) own operation documentation
                      (x ...) ...)
  (define-in-line (name value operation) (Elementary Arithmetic Ord Promote)
    documentation
    (case-lambda
      ((x ...)
       (if (and (number? x) ... (not (let-instance-in-force? Elementary)))
           (own x ...)
           (operation x ...)))
      ...)
    (case-lambda
      ((x ...)
       (explain-step (name x ...) (Elementary name)
                     (explain-as (operation x ...))))
      ...)))

(define-syntax-rule (define-unary names own operation documentation)
  (define-function names own operation documentation (x)))

(define-unary (sqrt square-root) guile:sqrt class:sqrt
  "(sqrt x)

Return the square root of X, by Elementary.")

(define-unary (exp exponential) guile:exp class:exp
  "(exp x)

Return e to the power X, by Elementary.")

(define-unary (log logarithm) guile:log class:log
  "(log x)

Return the natural logarithm of X, by Elementary.")

(define-unary (sin sine) guile:sin class:sin
  "(sin x)

Return the sine of X, by Elementary.")

(define-unary (cos cosine) guile:cos class:cos
  "(cos x)

Return the cosine of X, by Elementary.")

(define-unary (tan tangent) guile:tan class:tan
  "(tan x)

Return the tangent of X, by Elementary.")

(define-unary (asin arcsine) guile:asin class:asin
  "(asin x)

Return the arcsine of X, by Elementary.")

(define-unary (acos arccosine) guile:acos class:acos
  "(acos x)

Return the arccosine of X, by Elementary.")

(define-function (atan arctangent) guile:atan class:atan
  "(atan y [x])

Return the arctangent of Y, or the angle of the point (X, Y), by the instance of
Elementary for Y."
  (y) (y x))

(define-unary (abs absolute-value) guile:abs class:abs
  "(abs x)

Return the absolute value of X, by Elementary, or else by `negative?' and `-'.")

(define-function (expt power) guile:expt class:expt
  "(expt x n)

Return X to the power N, by the instance of Elementary for X, or else by `*' if
N is an exact integer: a positive one, or any if 1 can be promoted to X."
  (x n))
