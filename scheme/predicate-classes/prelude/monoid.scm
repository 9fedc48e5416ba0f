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

(define-instance (Semigroup bytevector?)
  ((combine x y)
   (let* ((split (bytevector-length x))
          (both (make-bytevector (+ split (bytevector-length y)))))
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
