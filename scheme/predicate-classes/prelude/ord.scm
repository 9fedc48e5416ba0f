;;; Order.

(define-module (predicate-classes prelude ord)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes math promote)
  #:use-module (predicate-classes prelude derivations)
  #:use-module (predicate-classes prelude deriving)
  #:use-module (predicate-classes prelude eq)
  #:use-module (predicate-classes prelude giving-up)
  #:use-module (predicate-classes prelude insides)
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

;; A default sees only its own class, but `compare' may need local promotions.
(define-syntax-rule (compare-for-caller x y)
  (call-in compare-operation (callers-scope) x y))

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
   (lambda (x y) (not (positive? (compare-for-caller x y)))))
  ((>? a a "Return true if the first value is greater than the second.")
   (lambda (x y) (positive? (compare-for-caller x y))))
  ((>=? a a "Return true unless the first value is less than the second.")
   (lambda (x y) (not (negative? (compare-for-caller x y))))))

(define compare-operation (class-operation Ord 'compare))

;; Both methods, as in `define-equalities'.
(define-syntax-rule (define-orders ((predicate x y) comparison) ...)
  "Declare instances of Ord in each of which COMPARISON compares X with Y."
  (define-instances Ord
    ((predicate)
     #:requires (Promote)
     ((compare x y) comparison)
     ((<? x y) (negative? comparison)))
    ...))

;; Most components, such as messages, have no order.  Equal ones need none.
(define-qualified (compare-components xs ys) (Ord Promote)
  (if (and (pair? xs) (pair? ys) (== (car xs) (car ys)))
      (compare-components (cdr xs) (cdr ys))
      (compare xs ys)))

;;; What Ord does last: promote, or order records by their derived types.

(define-qualified (compare-derived-types x y) (Ord Promote)
  (define (derived-type record)
    ;; The instance may have been removed, or the caller may not see it.
    (and (struct? record) (instance-of? Ord record)
         (derived-type-of Ord record)))
  (let ((a (derived-type x)) (b (derived-type y)))
    (cond ((not (and a b)) #f)
          ((not (eq? a b)) (compare-types a b))
          ((eq? a &compound-exception)
           (compare-components (simple-exceptions x) (simple-exceptions y)))
          (else #f))))

(define (by-derived-types from-order give-up)
  (case-lambda
    ((scope x y)
     (let ((order (in-scope scope (compare-derived-types x y))))
       (if order (from-order order) (give-up scope x y))))
    (arguments (apply give-up arguments))))

(for-each (lambda (name from-order)
            (give-last-resort!
             Ord name
             (lambda (operation after)
               (promoting operation after
                          (by-derived-types from-order
                                            (giving-up Ord operation after))))))
          '(compare <? <=? >? >=?)
          (list identity negative? (negate positive?) positive?
                (negate negative?)))

;; It promotes first too: an instance for any two values never gets to last.
(define (promoting-first next)
  (case-lambda
    ((scope a b) (promoted scope (a b) (next scope a b) (next scope a b)))
    (arguments (apply next arguments))))

(before-instances! Promote
                   (lambda ()
                     (for-each (lambda (name)
                                 (wrap-innermost! (class-operation Ord name)
                                                  promoting-first))
                               (predicate-class-operations Ord))))

;;; Instances.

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

;; Saying where we are takes as long as comparing the commonest fields, which
;; have an order.
(define-syntax-rule (compare-field place a-expression b-expression)
  (let ((a a-expression) (b b-expression))
    (if (if (string? a) (string? b) (and (exact-integer? a) (exact-integer? b)))
        (compare a b)
        (in-field place (compare a b)))))

(define-qualified (compare-any-fields x y layout) (Ord Promote)
  (let* ((a (as-record x layout))
         (b (as-record y layout))
         (places (layout-places (layout-for a layout))))
    (cond ((not (same-type? a b))
           (if (record? x)
               (compare-types (struct-vtable a) (struct-vtable b))
               (compare-types (struct-vtable x) (struct-vtable y))))
          ((eq? (struct-vtable a) &compound-exception)
           (compare-components (simple-exceptions a) (simple-exceptions b)))
          (else
           (unless-ring (x y 0)
             (let loop ((indices (field-indices a layout))
                        (index 0))
               (if (null? indices)
                   0
                   (first-difference
                    (let ((a (field-ref a (car indices)))
                          (b (field-ref b (car indices))))
                      (cond ((eq? a unbound-slot) (if (eq? a b) 0 -1))
                            ((eq? b unbound-slot) 1)
                            (else (compare-field (vector-ref places index) a
                                                 b))))
                    (loop (cdr indices) (1+ index))))))))))

(define-qualified (compare-fields x y layout) (Ord Promote)
  "Compare the record X with Y by their types, and then by LAYOUT."
  (if (and (plain-for? x layout) (same-type? x y) (not (eq? x y)))
      (fold-plain-fields layout (index (order 0)) (zero? order)
                         (compare-field
                          (vector-ref (layout-places layout) index)
                          (struct-ref x index) (struct-ref y index)))
      (compare-any-fields x y layout)))

(define-derivation (Ord fields)
  #:requires (Promote)
  ((compare x y) (compare-fields x y this-layout))
  ((<? x y) (negative? (compare-fields x y this-layout))))
