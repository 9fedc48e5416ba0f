;;; Order.

(define-module (predicate-classes prelude ord)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes prelude derivations)
  #:use-module (predicate-classes prelude deriving)
  #:use-module (predicate-classes prelude eq)
  #:use-module (predicate-classes prelude layout)
  #:use-module (predicate-classes types)
  #:use-module (rnrs bytevectors)
  #:export (Ord compare <? <=? >? >=? compare-fields define-orders))

(define-syntax-rule (by less? a b)
  (let ((x a) (y b))
    (cond ((less? x y) -1) ((less? y x) 1) (else 0))))

;; The first of the comparisons that is not 0.
(define-syntax first-difference
  (syntax-rules ()
    ((_ last) last)
    ((_ first more ...)
     (let ((order first))
       (if (zero? order) (first-difference more ...) order)))))

(define-syntax-rule (by-element compare length ref x y)
  (let ((x-length (length x))
        (y-length (length y)))
    (let loop ((index 0))
      (cond ((>= index x-length) (if (>= index y-length) 0 -1))
            ((>= index y-length) 1)
            (else (first-difference (compare (ref x index) (ref y index))
                                    (loop (1+ index))))))))

;;; Values with no parts.

;; By exact value: Guile's `<' may round a fraction to compare it with a flonum.
;; NaN comes after every other real, which keeps the order total.
(define (compare-reals x y)
  (cond ((not (= x x)) (if (= y y) 1 0))
        ((not (= y y)) -1)
        ((eq? (exact? x) (exact? y)) (by < x y))
        ((inf? x) (if (positive? x) 1 -1))
        ((inf? y) (if (positive? y) -1 1))
        (else (by < (inexact->exact x) (inexact->exact y)))))

(define-inlinable (compare-chars x y)
  (by < (char->integer x) (char->integer y)))

(define (compare-strings x y)
  (by-element compare-chars string-length string-ref x y))

;; Uninterned symbols can share a name.
(define (compare-symbols x y)
  (define (rank symbol)
    (if (symbol-interned? symbol) 0 (object-address symbol)))
  (if (eq? x y)
      0
      (first-difference (compare-strings (symbol->string x) (symbol->string y))
                        (by < (rank x) (rank y)))))

;; #nil is both a boolean and a list, but equal to no other.  It comes first.
(define (boolean-rank x)
  (cond ((eq? x #t) 2) ((eq? x #f) 1) (else 0)))

(define (list-rank x)
  (cond ((pair? x) 2) ((eq? x '()) 1) (else 0)))

;; What `equal?' still sees in SRFI 4 vectors whose numbers are level.
(define (compare-representations x y)
  (define (type array)
    (if (eq? (array-type array) 'vu8) 'u8 (array-type array)))
  (define (compare-zeros a b)
    (by < (if (eqv? a -0.0) 0 1) (if (eqv? b -0.0) 0 1)))
  (first-difference (compare-symbols (type x) (type y))
                    (if (memq (type x) '(f32 f64))
                        (by-element compare-zeros array-length array-ref x y)
                        0)))

(define (compare-types a b)
  (first-difference (compare-symbols (type-name a) (type-name b))
                    (by < (object-address a) (object-address b))))

(define asking? (make-fluid #f))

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

;; Both methods, for the reason given at `define-equalities'.
(define-syntax-rule (define-orders ((predicate x y) comparison) ...)
  "Declare instances of Ord in each of which COMPARISON compares X with Y."
  (define-instances Ord
    ((predicate) ((compare x y) comparison) ((<? x y) (negative? comparison)))
    ...))

;; Most components, such as messages, have no order.  Equal ones need none.
(define-qualified (compare-components xs ys) (Ord)
  (if (and (pair? xs) (pair? ys) (== (car xs) (car ys)))
      (compare-components (cdr xs) (cdr ys))
      (compare xs ys)))

;; The derived instance may have been removed, so ask for one besides this.
(define (derived-order? record)
  (and (not (fluid-ref asking?))
       (derived-type-of Ord record)
       (with-fluids ((asking? #t)) (instance-of? Ord record))))

(define-syntax-rule (by-derived-types x y from-order)
  (let ((a (derived-type-of Ord x)) (b (derived-type-of Ord y)))
    (cond ((not (eq? a b)) (from-order (compare-types a b)))
          ((eq? a &compound-exception)
           (from-order (compare-components (simple-exceptions x)
                                           (simple-exceptions y))))
          ;; The caller does not see their instance, so they are not level.
          (else (next-instance x y)))))

;; The oldest instance, so only records that share no other one reach it.
(define-instance (Ord (all-of struct? derived-order?))
  ((compare x y) (by-derived-types x y identity))
  ((<? x y) (by-derived-types x y negative?)))

(define-orders
  ((real? x y)
   (if (and (exact-integer? x) (exact-integer? y))
       (by < x y)
       (compare-reals x y)))

  ((char? x y) (compare-chars x y))
  ((string? x y) (compare-strings x y))
  ((symbol? x y) (compare-symbols x y))
  ((keyword? x y) (compare-symbols (keyword->symbol x) (keyword->symbol y)))
  ((boolean? x y) (by < (boolean-rank x) (boolean-rank y)))

  ;; Not `list?', which would walk the whole tail at every pair.
  (((any-of pair? null?) x y)
   (if (and (pair? x) (pair? y))
       (unless-ring (x y 0)
         (first-difference (compare (car x) (car y)) (compare (cdr x) (cdr y))))
       (by < (list-rank x) (list-rank y))))

  ((vector? x y)
   (unless-ring (x y 0) (by-element compare vector-length vector-ref x y)))

  ;; As arrays, since an SRFI 4 vector is a bytevector whose elements are wider.
  ((bytevector? x y)
   (first-difference (by-element compare array-length array-ref x y)
                     (compare-representations x y))))

(define-qualified (compare-any-fields x y layout) (Ord)
  (let ((a (as-record x layout)) (b (as-record y layout)))
    (cond ((not (same-type? a b))
           (if (record? x)
               (compare-types (struct-vtable a) (struct-vtable b))
               (compare-types (struct-vtable x) (struct-vtable y))))
          ((eq? (struct-vtable a) &compound-exception)
           (compare-components (simple-exceptions a) (simple-exceptions b)))
          (else
           (unless-ring (x y 0)
             (let loop ((indices (field-indices a layout)))
               (if (null? indices)
                   0
                   (first-difference
                    (let ((a (field-ref a (car indices)))
                          (b (field-ref b (car indices))))
                      (cond ((eq? a unbound-slot) (if (eq? a b) 0 -1))
                            ((eq? b unbound-slot) 1)
                            (else (compare a b))))
                    (loop (cdr indices))))))))))

(define-qualified (compare-fields x y layout) (Ord)
  "Compare the record X with Y by their types, and then by LAYOUT."
  (if (and (plain-for? x layout) (same-type? x y) (not (eq? x y)))
      (fold-plain-fields layout (index (order 0)) (zero? order)
                         (compare (struct-ref x index) (struct-ref y index)))
      (compare-any-fields x y layout)))

(define-derivation (Ord fields)
  ((compare x y) (compare-fields x y this-layout))
  ((<? x y) (negative? (compare-fields x y this-layout))))
