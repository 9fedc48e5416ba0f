;;; A class, its instances, a default, a qualified function and a let-instance.

(use-modules (predicate-classes) (srfi srfi-9))

(define-class (Shape a)
  (area a)
  ((describe a) (lambda (shape) (format #f "a shape of area ~a" (area shape)))))

(define-record-type <circle> (circle radius) circle? (radius circle-radius))
(define-record-type <square> (square side) square? (side square-side))

(define-instance (Shape circle?)
  ((area c) (* 3.14 (expt (circle-radius c) 2))))

(define-instance (Shape square?)
  ((area s) (expt (square-side s) 2))
  ((describe s) (format #f "a square of side ~a" (square-side s))))

;; Qualified by Shape, so it uses the instances of whoever calls it.
(define-qualified (report shapes) (Shape)
  (for-each (lambda (shape) (format #t "~a\n" (describe shape))) shapes)
  (format #t "total area: ~a\n" (apply + (map area shapes))))

(define shapes (list (circle 10) (square 2)))

(report shapes)

;; Here, and only here, pi is 3.
(let-instance (((Shape circle?) ((area c) (* 3 (expt (circle-radius c) 2)))))
  (report shapes))
