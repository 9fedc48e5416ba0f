;;; Derivatives by dual numbers: a value that carries its slope along.
;;; They do not keep the variables of nested derivatives apart, so a function
;;; whose derivative is taken must not mention the variable of an outer one.

(use-modules (predicate-classes)
             (predicate-classes math)
             (predicate-classes prelude)
             (srfi srfi-9))

(define-record-type <dual> (dual value slope) dual?
  (value value) (slope slope))

;; Comparisons look at the value alone, so a function takes the same branches as
;; on plain numbers.
(derive-instances <dual> Eq Ord Hash #:fields (value))

;; A constant has no slope.  With this, numbers mix with duals on either side.
(define-instance (Promote number? dual?)
  ((promote x like) (dual x 0)))

(define-instance (Arithmetic dual? dual?)
  ((add a b) (dual (+ (value a) (value b)) (+ (slope a) (slope b))))
  ((sub a b) (dual (- (value a) (value b)) (- (slope a) (slope b))))
  ((mul a b) (dual (* (value a) (value b))
                   (+ (* (slope a) (value b)) (* (value a) (slope b)))))
  ((div a b) (dual (/ (value a) (value b))
                   (/ (- (* (slope a) (value b)) (* (value a) (slope b)))
                      (* (value b) (value b))))))

(define (chain x result rate)
  (dual result (* rate (slope x))))

;; `abs' and whole powers follow from the instances above.
(define-instance (Elementary dual?)
  ((sqrt x) (let ((root (sqrt (value x)))) (chain x root (/ (* 2 root)))))
  ((exp x) (let ((power (exp (value x)))) (chain x power power)))
  ((log x) (chain x (log (value x)) (/ (value x))))
  ((sin x) (chain x (sin (value x)) (cos (value x))))
  ((cos x) (chain x (cos (value x)) (- (sin (value x))))))

(define (derivative f x)
  (let ((y (f (dual x 1))))
    (if (dual? y) (slope y) 0)))

(define (newton f x)
  (if (< (abs (f x)) 1e-12)
      x
      (newton f (- x (/ (f x) (derivative f x))))))

(define (print label x)
  (format #t "~a: ~a\n" label
          (if (exact? x) x (/ (round (* x 1e6)) 1e6))))

;; These are ordinary functions, which know nothing of duals.
(define (cubic x) (+ (expt x 3) (* 2 x) 1))
(define (hypotenuse x) (sqrt (+ (* x x) 16)))

(print "slope of x^3 + 2x + 1 at 2" (derivative cubic 2))
(print "slope of the hypotenuse at 3" (derivative hypotenuse 3))
(print "slope of |x| at -5" (derivative abs -5))
(print "slope of max(x, 0) at -1" (derivative (lambda (x) (max x 0)) -1))
(print "cos x = x at" (newton (lambda (x) (- (cos x) x)) 1.0))
(print "x log x = 1 at" (newton (lambda (x) (- (* x (log x)) 1)) 2.0))
