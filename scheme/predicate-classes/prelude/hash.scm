;;; Hashing that agrees with `=='.

(define-module (predicate-classes prelude hash)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes prelude deriving)
  #:use-module (predicate-classes prelude eq)
  #:use-module (predicate-classes prelude insides)
  #:use-module (predicate-classes prelude layout)
  #:use-module (predicate-classes prelude mix)
  #:use-module (predicate-classes types)
  #:autoload (predicate-classes prelude equal-hash) (equal-hash)
  #:export (Hash hash-of hash-fields))

(define (bounded hash bound)
  (cond ((not bound) hash)
        ((and (exact-integer? bound) (positive? bound)) (modulo hash bound))
        (else (scm-error 'wrong-type-arg "hash-of"
                         "the bound must be a positive exact integer" '() #f))))

(define-class (Hash a)
  "Values that can be hashed.  Values that are == must hash alike."
  #:extends ((Eq a))
  #:trailing ((hash-of bounded))
  (hash-of a "(hash-of value [bound])

Return a non-negative integer that is the same for values which are ==.  It is
below BOUND if that is given, as SRFI 69 expects."))

(define-qualified (hash-any-fields x layout) (Hash)
  (let* ((x (as-record x layout))
         (layout (layout-for x layout)))
    (let loop ((indices (layout-indices layout)) (hash (layout-seed layout)))
      (if (null? indices)
          hash
          (loop (cdr indices)
                (mix-in-line hash (hash-of (field-ref x (car indices)))))))))

;; As for Eq.  But a further argument would be taken for the bound, so this
;; method returns the walk.
(define derived (make-record-type 'derived '()))

(define-instances Hash
  ((anything?)
   ((hash-of x)
    (cond ((null? x) 10)
          ((or (string? x) (symbol? x) (char? x) (boolean? x))
           (hash x hash-range))
          ((and (not (vector? x)) (as-vector x))
           => (lambda (vector) (hash-of vector)))
          (else (equal-hash x)))))

  ((number?)
   ((hash-of x) (if (exact-integer? x) (hash-integer x) (hash-number x))))

  ((pair?)
   ((hash-of x) (mix-in-line (hash-of (car x)) (hash-of (cdr x)))))

  ((vector?)
   ((hash-of x)
    (let loop ((index 0) (hash (mix 11 (vector-length x))))
      (if (< index (vector-length x))
          (loop (1+ index) (mix hash (hash-of (vector-ref x index))))
          hash))))

  ((derived)
   ((hash-of ignored)
    (define-qualified (walk x layout) (Hash)
      (if (plain-for? x layout)
          (fold-plain-fields layout (index (hash (layout-seed layout))) #t
                             (mix-in-line hash (hash-of (struct-ref x index))))
          (hash-any-fields x layout)))
    (lambda (scope x layout) (in-scope scope (walk x layout))))))

(define derived-hash ((withdraw-method! Hash 'hash-of derived) #f #f))

(define-qualified (hash-fields x layout) (Hash)
  "Return the hash of the record X by LAYOUT."
  (derived-hash (this-scope) x layout))

(define-derivation (Hash fields)
  ((hash-of x) (derived-hash (callers-scope) x this-layout)))
