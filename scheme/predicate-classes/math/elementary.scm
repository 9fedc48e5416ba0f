;;; The class of the elementary functions.  (predicate-classes math) exports its
;;; operations behind a shortcut for numbers.

(define-module (predicate-classes math elementary)
  #:use-module ((guile) #:prefix guile:)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes arithmetic)
  #:use-module (predicate-classes math comparisons)
  #:use-module (predicate-classes math promote)
  #:use-module (predicate-classes prelude ord)
  #:export (Elementary with-last-resort)
  #:replace (sqrt exp log sin cos tan asin acos atan abs expt))

(define-class (Elementary a)
  "Types with some of the elementary functions.  What an instance does not give
goes on to the next one."
  #:partial #t
  ((sqrt a) (lambda (x) (next-instance x)))
  ((exp a) (lambda (x) (next-instance x)))
  ((log a) (lambda (x) (next-instance x)))
  ((sin a) (lambda (x) (next-instance x)))
  ((cos a) (lambda (x) (next-instance x)))
  ((tan a) (lambda (x) (next-instance x)))
  ((asin a) (lambda (x) (next-instance x)))
  ((acos a) (lambda (x) (next-instance x)))
  ((atan a) (case-lambda ((x) (next-instance x)) ((y x) (next-instance y x))))
  ((abs a) (lambda (x) (next-instance x)))
  ((expt a _) (lambda (x n) (next-instance x n))))

;;; The last resort accepts only the argument of the call in progress.  One for
;;; `anything?' would make `instance-of?' true of every value.

(define current-argument (make-fluid (list 'none)))

(define (last-resort? x) (eqv? x (fluid-ref current-argument)))

(define (count? n) (and (exact-integer? n) (guile:positive? n)))

(define (call-with-last-resort thunk x n)
  (if (count? n)
      (with-fluids ((current-argument x)) (thunk))
      (thunk)))

(define-syntax-rule (with-last-resort x n call)
  "Evaluate CALL, in which `abs' of X, or `expt' of X and N, goes by other
classes if no instance gives it."
  (call-with-last-resort (lambda () call) x n))

(define-qualified (power x n) (Arithmetic Promote)
  (cond ((eqv? n 1) x)
        ((even? n) (let ((root (power x (ash n -1)))) (* root root)))
        (else (* (power x (1- n)) x))))

(define-instance (Elementary last-resort?)
  #:requires (Arithmetic Ord Promote)
  ((abs x) (if (negative? x) (- x) x))
  ((expt x n) (if (count? n) (power x n) (next-instance x n))))

(define-instance (Elementary number?)
  (sqrt guile:sqrt) (exp guile:exp) (log guile:log)
  (sin guile:sin) (cos guile:cos) (tan guile:tan)
  (asin guile:asin) (acos guile:acos) (atan guile:atan)
  (abs guile:abs) (expt guile:expt))
