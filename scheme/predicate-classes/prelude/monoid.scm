;;; Values that combine.

(define-module (predicate-classes prelude monoid)
  #:use-module (predicate-classes)
  #:use-module (rnrs bytevectors)
  #:export (Semigroup combine Monoid neutral))

(define-class (Semigroup a)
  "Values with an associative way to combine two."
  (combine a a "Return the first value followed by the second."))

(define-class (Monoid a)
  "Semigroups with a value that changes nothing."
  #:extends ((Semigroup a))
  (neutral "Return the value that `combine' ignores.  Choose the instance with
`with-instance'; otherwise it is the newest."))

;; SRFI 4 vectors are bytevectors too, and keep their type if they share it.
(define (combined-array x y)
  (cond ((and (zero? (array-length y)) (memq (array-type y) '(vu8 u8)))
         (make-typed-array (array-type x) 0 (array-length x)))
        ((zero? (array-length x))
         (make-typed-array (array-type y) 0 (array-length y)))
        ((or (zero? (array-length y)) (eq? (array-type x) (array-type y)))
         (make-typed-array (array-type x) 0
                           (+ (array-length x) (array-length y))))
        (else
         (make-bytevector (+ (bytevector-length x) (bytevector-length y))))))

(define-instance (Semigroup bytevector?)
  ((combine x y)
   (let ((split (bytevector-length x))
         (both (combined-array x y)))
     (bytevector-copy! x 0 both 0 split)
     (bytevector-copy! y 0 both split (bytevector-length y))
     both)))

(define-instance (Semigroup vector?)
  ((combine x y)
   (let* ((split (vector-length x))
          (both (make-vector (+ split (vector-length y)))))
     (vector-move-left! x 0 split both 0)
     (vector-move-left! y 0 (vector-length y) both split)
     both)))

(define-instance (Semigroup string?) (combine string-append))
(define-instance (Semigroup list?) (combine append))

(define-instance (Monoid bytevector?) ((neutral) (make-bytevector 0)))
(define-instance (Monoid vector?) ((neutral) (vector)))
(define-instance (Monoid string?) ((neutral) ""))
(define-instance (Monoid list?) ((neutral) '()))
