;;; The arithmetic of hashing.  A hash has 32 bits, and on a 64-bit machine no
;;; step on the way to it needs a bignum.

(define-module (predicate-classes prelude mix)
  #:use-module (rnrs bytevectors)
  #:export (hash-integer hash-number hash-range mix mix-in-line))

(define-syntax hash-range (identifier-syntax #x100000000))

(define-inlinable (low-word n) (logand n #xffffffff))

(define-inlinable (word? n)
  (and (exact-integer? n) (<= 0 n #xffffffff)))

;; One to one in each argument.
(define-inlinable (mix-words hash part)
  (let* ((word (logxor (low-word (* hash #x9e3779b))
                       (logxor part #x1f4a7c15)))
         (word (low-word (* (logxor word (ash word -16)) #x1c1b3c6d))))
    (logxor word (ash word -15))))

(define (mix hash part)
  "Return HASH combined with PART, an exact integer.  This is not linear, so
moving parts about changes the result."
  (if (and (word? hash) (word? part))
      (mix-words hash part)
      (mix (if (word? hash) hash (hash-wide hash))
           (if (word? part) part (hash-wide part)))))

;; By halves, so that a huge number takes n log n time.
(define (hash-wide n)
  (cond ((not (exact-integer? n))
         (scm-error 'wrong-type-arg "hash-of"
                    "a method must return an exact integer" '() #f))
        ((negative? n) (mix 1 (lognot n)))
        (else (let ((half (quotient (integer-length n) 2)))
                (mix (mix (mix 2 half) (ash n (- half)))
                     (logand n (1- (ash 1 half))))))))

(define-inlinable (mix-in-line hash part)
  "Like `mix', for the hottest loops."
  (if (and (word? hash) (word? part)) (mix-words hash part) (mix hash part)))

(define-inlinable (hash-integer n)
  "Return the hash of the exact integer N."
  (mix-in-line 3 n))

(define (hash-flonum x)
  (let ((bytes (make-bytevector 8)))
    (bytevector-ieee-double-native-set! bytes 0 x)
    (mix (mix 4 (bytevector-u32-native-ref bytes 0))
         (bytevector-u32-native-ref bytes 4))))

;; Not by `integer?': where that is false, the compiler of Guile 3.0.10 infers
;; that X is no flonum.
(define (hash-real x)
  (cond ((exact-integer? x) (hash-integer x))
        ((inexact? x)
         (cond ((nan? x) 5)
               ((or (inf? x) (< (floor x) x)) (hash-flonum x))
               (else (hash-integer (inexact->exact x)))))
        ((= x (exact->inexact x)) (hash-flonum (exact->inexact x)))
        (else (mix (mix 6 (numerator x)) (denominator x)))))

(define (hash-number x)
  "Return a hash of the value of X, as 1 is = to 1.0 and to 1.0+0.0i."
  (cond ((exact-integer? x) (hash-integer x))
        ((zero? (imag-part x)) (hash-real (real-part x)))
        (else (mix (mix 7 (hash-real (real-part x)))
                   (hash-real (imag-part x))))))
