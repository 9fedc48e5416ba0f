;;; Hashing that agrees with `=='.

(define-module (predicate-classes prelude hash)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes prelude eq)
  #:use-module (predicate-classes types)
  #:use-module ((srfi srfi-1) #:select (fold))
  #:export (Hash hash-of define-hash hash-elements))

(define-class (Hash a)
  "Values that can be hashed.  Values that are == must hash alike."
  #:extends ((Eq a))
  (hash-of a "(hash-of value [bound])

Return a non-negative integer that is the same for values which are ==.  It is
below BOUND if that is given, as SRFI 69 expects."))

(define range (ash 1 32))

(define (mix hash part)
  (logand (+ (* hash 1000003) part 1) (1- range)))

(define (bounded hash bound)
  (cond ((not bound) hash)
        ((and (exact-integer? bound) (positive? bound)) (modulo hash bound))
        (else (scm-error 'wrong-type-arg "hash-of"
                         "the bound must be a positive exact integer" '() #f))))

(define-syntax-rule (define-hash (predicate x) hash)
  "Declare an instance of Hash in which HASH is the unbounded hash of X."
  (define-instance (Hash predicate)
    ((hash-of x #:optional bound) (bounded hash bound))))

(define-qualified (hash-elements x length ref) (Hash)
  "Return the hash of the elements of X, given how to get its LENGTH and parts."
  (let ((count (length x)))
    (let loop ((index 0) (hash count))
      (if (= index count)
          hash
          (loop (1+ index) (mix hash (hash-of (ref x index))))))))

(define (hash-real x)
  (cond ((exact? x)
         (mix (hashv (numerator x) range) (hashv (denominator x) range)))
        ((finite? x) (hash-real (inexact->exact x)))
        ((positive? x) 1)
        (else 2)))

;; Guile's `hash' tells apart some arrays that are `equal?': a view from a plain
;; one, and a literal from a new one.
(define (hash-as-equal x depth)
  (define (hash-all parts)
    (fold (lambda (part hash) (mix hash (hash-as-equal part (1- depth)))) 0
          parts))
  (cond ((zero? depth) 0)
        ((string? x) (hash x range))
        ((pair? x) (hash-all (list (car x) (cdr x))))
        ((record? x)
         (hash-all (map (lambda (index) (struct-ref x index))
                        (iota
                         (length (record-type-fields (struct-vtable x)))))))
        ((not (array? x)) (hash x range))
        ((not (= (array-rank x) 1)) (hash-all (list (array->list x))))
        ((eq? (array-type x) 'a) (hash (list->string (array->list x)) range))
        (else (hash-all (array->list x)))))

(define-hash (anything? x) (hash-as-equal x 4))

;; A view that is `equal?' to a vector must hash as that does.
(define (vector-like? x)
  (and (eq? (array-type x) #t) (= (array-rank x) 1)))

(define-hash ((all-of array? vector-like?) x)
  (hash-of (list->vector (array->list x))))

;; By exact value, since 1 is == to 1.0 and to 1.0+0.0i, and 0 to -0.0.
(define-hash (number? x)
  (mix (hash-real (real-part x)) (hash-real (imag-part x))))

(define-hash (pair? x)
  (mix (hash-of (cdr x)) (* 31 (hash-of (car x)))))

(define-hash (vector? x) (hash-elements x vector-length vector-ref))
