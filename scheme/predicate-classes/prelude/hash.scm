;;; Hashing that agrees with `=='.

(define-module (predicate-classes prelude hash)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes prelude eq)
  #:use-module (predicate-classes types)
  #:use-module (rnrs bytevectors)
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
  (cond ((exact? x) (mix (hashv (numerator x) range) (hashv (denominator x) range)))
        ((finite? x) (hash-real (inexact->exact x)))
        ((positive? x) 1)
        (else 2)))

(define (hash-bytes bytes)
  (let loop ((index 0) (hash 0))
    (if (= index (bytevector-length bytes))
        hash
        (loop (1+ index) (mix hash (bytevector-u8-ref bytes index))))))

(define-hash (anything? x) (hash x range))

;; Guile's `hash' tells a view of an array from the equal array, and does not
;; look inside bytevectors.
(define-hash (array? x)
  (cond ((string? x) (hash x range))
        ((bytevector? x) (hash-bytes x))
        ((bitvector? x) (hash (array->list x) range))
        ((= (array-rank x) 1)
         (hash-of (list->typed-array (array-type x) 1 (array->list x))))
        (else (hash-of (array->list x)))))

;; By exact value, since 1 is == to 1.0 and to 1.0+0.0i, and 0 to -0.0.
(define-hash (number? x)
  (mix (hash-real (real-part x)) (hash-real (imag-part x))))

(define-hash (pair? x)
  (mix (hash-of (cdr x)) (* 31 (hash-of (car x)))))

(define-hash (vector? x) (hash-elements x vector-length vector-ref))
