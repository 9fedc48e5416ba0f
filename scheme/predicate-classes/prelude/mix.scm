;;; The arithmetic of hashing.  A hash is a word of 32 bits, or of 28 on a
;;; 32-bit machine, so that no step on the way to it needs a bignum.

(define-module (predicate-classes prelude mix)
  #:use-module (rnrs bytevectors)
  #:export (add-hashes hash-integer hash-number hash-range mix mix-in-line))

;; Each use asks anew, as the compiler's target need not be this machine.
(define-syntax by-word-size
  (lambda (form)
    (syntax-case form ()
      ((_ wide narrow)
       (if (< ((@ (system base target) target-word-size)) 8)
           #'narrow
           #'wide)))))

(define-syntax hash-range
  (identifier-syntax (by-word-size #x100000000 #x10000000)))

(define-syntax half-width (identifier-syntax (by-word-size 16 14)))

(define-syntax-rule (low-word n) (logand n (1- hash-range)))
(define-syntax-rule (low-half n) (logand n (1- (ash 1 half-width))))
(define-syntax-rule (high-half n) (ash n (- half-width)))

(define-inlinable (word? n)
  (and (exact-integer? n) (<= 0 n (1- hash-range))))

;; The low word of the product.  FACTOR has at most 29 bits.
(define-syntax-rule (multiply expression factor)
  (let ((word expression))
    (low-word
     (by-word-size
      (* word factor)
      (let ((middle (+ (* (high-half word) (low-half factor))
                       (* (low-half word) (high-half (low-word factor))))))
        (+ (* (low-half word) (low-half factor))
           (ash (low-half middle) half-width)))))))

;; With `logxor' collisions come in pairs, which 28 bits cannot afford.
(define-syntax-rule (combine a b)
  (by-word-size (logxor a b) (low-word (+ a b))))

;; One to one in each argument.
(define-inlinable (mix-words hash part)
  (let* ((word (combine (multiply hash #x9e3779b)
                        (logxor part (low-word #x1f4a7c15))))
         (word (multiply (logxor word (high-half word)) #x1c1b3c6d)))
    (logxor word (ash word (- 1 half-width)))))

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

(define (add-hashes sum hash)
  "Return SUM with HASH added, for parts whose order does not count."
  (by-word-size (+ sum hash) (low-word (+ sum hash))))

(define-inlinable (hash-integer n)
  "Return the hash of the exact integer N."
  (mix-in-line 3 n))

(define (hash-flonum x)
  (let ((bytes (make-bytevector 8)))
    (bytevector-ieee-double-native-set! bytes 0 x)
    (by-word-size
     (mix (mix 4 (bytevector-u32-native-ref bytes 0))
          (bytevector-u32-native-ref bytes 4))
     (do ((index 0 (+ index 2))
          (hash 4 (mix hash (bytevector-u16-native-ref bytes index))))
         ((= index 8) hash)))))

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
