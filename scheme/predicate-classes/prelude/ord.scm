;;; Order.

(define-module (predicate-classes prelude ord)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes prelude eq)
  #:use-module (predicate-classes types)
  #:use-module (rnrs bytevectors)
  #:export (Ord compare <? <=? >? >=? compare-elements define-order))

(define-class (Ord a)
  "Values in a total order."
  #:extends ((Eq a))
  #:minimal ((compare) (<?))
  ((compare a a
            "Return -1, 0 or 1 as the first value is less, equal or greater.")
   (lambda (x y) (cond ((<? x y) -1) ((<? y x) 1) (else 0))))
  ((<? a a "Return true if the first value is less than the second.")
   (lambda (x y) (negative? (compare x y))))
  ((<=? a a "Return true unless the first value is greater than the second.")
   (lambda (x y) (not (positive? (compare x y)))))
  ((>? a a "Return true if the first value is greater than the second.")
   (lambda (x y) (positive? (compare x y))))
  ((>=? a a "Return true unless the first value is less than the second.")
   (lambda (x y) (not (negative? (compare x y))))))

;; Both of these give both methods, for the reason given at `define-equality'.

(define-syntax-rule (define-order (predicate x y) comparison)
  "Declare an instance of Ord in which COMPARISON compares X with Y."
  (define-instance (Ord predicate)
    ((compare x y) comparison)
    ((<? x y) (negative? comparison))))

(define-syntax-rule (define-less (predicate x y) less?)
  (define-instance (Ord predicate)
    ((compare a b)
     (let ((before? (lambda (x y) less?)))
       (cond ((before? a b) -1) ((before? b a) 1) (else 0))))
    ((<? x y) less?)))

;; NaN comes after every other real, which keeps the order total.
(define-less (real? x y)
  (or (< x y) (and (not (= y y)) (= x x))))

(define-less (char? x y) (char<? x y))

(define-less (string? x y) (string<? x y))

(define-less (symbol? x y) (string<? (symbol->string x) (symbol->string y)))

(define-less (keyword? x y)
  (string<? (symbol->string (keyword->symbol x))
            (symbol->string (keyword->symbol y))))

(define-less (boolean? x y) (and (not x) y #t))

;; Not `list?', which would walk the whole tail at every pair.
(define-order ((any-of pair? null?) x y)
  (cond ((null? x) (if (null? y) 0 -1))
        ((null? y) 1)
        (else (let ((order (compare (car x) (car y))))
                (if (zero? order) (compare (cdr x) (cdr y)) order)))))

(define-qualified (compare-elements x y length ref) (Ord)
  "Compare X with Y element by element, given their LENGTH and REF."
  (let ((x-length (length x))
        (y-length (length y)))
    (let loop ((index 0))
      (cond ((= index x-length) (if (= index y-length) 0 -1))
            ((= index y-length) 1)
            (else (let ((order (compare (ref x index) (ref y index))))
                    (if (zero? order) (loop (1+ index)) order)))))))

(define-order (vector? x y)
  (compare-elements x y vector-length vector-ref))

;; As arrays, since an SRFI 4 vector is a bytevector whose elements are wider.
(define-order (bytevector? x y)
  (compare-elements x y array-length array-ref))
