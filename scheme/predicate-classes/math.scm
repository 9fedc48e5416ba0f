;;; Guile's numerical functions, for other types too.  On numbers each is
;;; Guile's own.  All of it is written with the public forms only.

(define-module (predicate-classes math)
  #:use-module ((guile) #:prefix guile:)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes arithmetic)
  #:use-module (predicate-classes math comparisons)
  #:use-module ((predicate-classes math elementary)
                #:select (Elementary call-with-last-resort))
  #:use-module ((predicate-classes math elementary) #:prefix class:)
  #:use-module (predicate-classes math inline)
  #:use-module (predicate-classes math promote)
  #:use-module ((predicate-classes prelude ord) #:select (Ord))
  #:re-export (Arithmetic add sub mul div Elementary Promote promote)
  #:re-export-and-replace (+ - * / = < > <= >= min max
                             zero? positive? negative?)
  #:replace (sqrt exp log sin cos tan asin acos atan abs expt))

(enable-promotion!)

(define-syntax-rule (own-or (own x ...) otherwise)
  (if (and (number? x) ... (not (let-instance-in-force? Elementary)))
      (own x ...)
      otherwise))

;; The operation is called in line, so that its methods see all the instances of
;; that place.  As a value, the function passes on those of these classes.
(define-syntax-rule (define-function names documentation clause ...)
  (define-in-line names (Elementary Arithmetic Ord Promote) documentation
    clause ...))

(define-syntax-rule (define-unary names own operation documentation)
  (define-function names documentation ((x) (own-or (own x) (operation x)))))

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

(define-function (atan arctangent)
  "(atan y [x])

Return the arctangent of Y, or the angle of the point (X, Y), by the instance of
Elementary for Y."
  ((y) (own-or (guile:atan y) (class:atan y)))
  ((y x) (own-or (guile:atan y x) (class:atan y x))))

(define-function (abs absolute-value)
  "(abs x)

Return the absolute value of X, by Elementary, or else by `negative?' and `-'."
  ((x) (own-or (guile:abs x)
               (call-with-last-resort (lambda () (class:abs x)) x))))

(define-function (expt power)
  "(expt x n)

Return X to the power N, by the instance of Elementary for X, or else by `*' if
N is a positive exact integer."
  ((x n) (own-or (guile:expt x n)
                 (call-with-last-resort (lambda () (class:expt x n)) x n))))
