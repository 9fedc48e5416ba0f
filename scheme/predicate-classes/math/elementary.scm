;;; The class of the elementary functions.  (predicate-classes math) exports its
;;; operations behind a shortcut for numbers.

(define-module (predicate-classes math elementary)
  #:use-module ((guile) #:prefix guile:)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes arithmetic)
  #:use-module (predicate-classes math comparisons)
  #:use-module (predicate-classes math promote)
  #:use-module (predicate-classes prelude giving-up)
  #:use-module ((predicate-classes prelude insides) #:select (in-scope))
  #:use-module (predicate-classes prelude ord)
  #:export (Elementary call-with-last-resort)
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

(define-instance (Elementary number?)
  (sqrt guile:sqrt) (exp guile:exp) (log guile:log)
  (sin guile:sin) (cos guile:cos) (tan guile:tan)
  (asin guile:asin) (acos guile:acos) (atan guile:atan)
  (abs guile:abs) (expt guile:expt))

;;; What `abs' and `expt' do last.

(define-qualified (magnitude-by-sign x) (Arithmetic Ord Promote)
  (if (negative? x) (- x) x))

(give-last-resort! Elementary 'abs
                   (lambda (operation after)
                     (lambda (scope x) (in-scope scope (magnitude-by-sign x)))))

(define-qualified (has-power? x n) (Promote)
  (and (exact-integer? n) (or (guile:positive? n) (instance-of? Promote 1 x))))

(define-qualified (power x n) (Arithmetic Promote)
  (cond ((guile:negative? n) (/ (power x (guile:- n))))
        ((eqv? n 0) (promote 1 x))
        ((eqv? n 1) x)
        ((even? n) (let ((root (power x (ash n -1)))) (* root root)))
        (else (* (power x (1- n)) x))))

(give-last-resort! Elementary 'expt
                   (lambda (operation after)
                     (let ((give-up (giving-up Elementary operation after)))
                       (lambda (scope x n)
                         (if (in-scope scope (has-power? x n))
                             (in-scope scope (power x n))
                             (give-up scope x n))))))

(define (call-with-last-resort thunk x n)
  "Call THUNK.  Programs that an earlier release compiled call this."
  (thunk))
