;;; Guile's numerical comparisons, extended by Eq and Ord.

(define-module (predicate-classes math comparisons)
  #:use-module ((guile) #:prefix guile:)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes math inline)
  #:use-module (predicate-classes math numbers)
  #:use-module (predicate-classes math promote)
  #:use-module (predicate-classes prelude eq)
  #:use-module (predicate-classes prelude ord)
  #:use-module ((srfi srfi-1) #:select (fold))
  #:replace (= < > <= >= min max zero? positive? negative?))

(define-number-tests flonum? quick-number?)

(define-syntax-rule (shortcut? class a b)
  (and (quick-number? a) (quick-number? b)
       (not (let-instance-in-force? class))))

(define-syntax-rule (define-comparison (name general value) own class operation
                      documentation)
  (begin
    (define-qualified (general a b) (class Promote)
      (cond ((and (or (flonum? a) (exact-integer? a))
                  (or (flonum? b) (exact-integer? b))
                  (not (let-instance-in-force? class)))
             (own a b))
            ((shortcut? class a b) (call-as-procedure own a b))
            (else (call-with-values
                      (lambda () (promoted (side-to-promote a b) a b))
                    (lambda (a b) (operation a b))))))
    (define-in-line (name value) (class Promote) documentation
      ;; The compiler tests for exact integers in line.
      ((a b) (if (and (exact-integer? a) (exact-integer? b)
                      (not (let-instance-in-force? class)))
                 (own a b)
                 (general a b)))
      ((a b c) (and (name a b) (name b c)))
      (operands (or (null? operands)
                    (let loop ((a (car operands)) (rest (cdr operands)))
                      (or (null? rest)
                          (and (general a (car rest))
                               (loop (car rest) (cdr rest))))))))))

(define-comparison (= two-equal? all-equal?) guile:= Eq ==
  "(= value ...)

Return true if each value is == to the next.")

(define-comparison (< less? increasing?) guile:< Ord <?
  "(< value ...)

Return true if each value is less than the next, by Ord.")

(define-comparison (> greater? decreasing?) guile:> Ord >?
  "(> value ...)

Return true if each value is greater than the next, by Ord.")

(define-comparison (<= not-greater? non-decreasing?) guile:<= Ord <=?
  "(<= value ...)

Return true if no value is greater than the next, by Ord.")

(define-comparison (>= not-less? non-increasing?) guile:>= Ord >=?
  "(>= value ...)

Return true if no value is less than the next, by Ord.")

(define-in-line (zero? equal-to-zero?) (Eq Promote)
  "(zero? value)

Return (= value 0)."
  ((x) (= x 0)))

(define-in-line (positive? above-zero?) (Ord Promote)
  "(positive? value)

Return (> value 0)."
  ((x) (> x 0)))

(define-in-line (negative? below-zero?) (Ord Promote)
  "(negative? value)

Return (< value 0)."
  ((x) (< x 0)))

(define-syntax-rule (define-extreme (name general value) own better?
                      documentation)
  (begin
    (define-qualified (general a b) (Ord Promote)
      (cond ((shortcut? Ord a b) (own a b))
            ((better? b a) b)
            (else a)))
    (define-in-line (name value) (Ord Promote) documentation
      ((a b) (general a b))
      ((a) (if (and (number? a) (not (let-instance-in-force? Ord))) (own a) a))
      ((a . more) (fold (lambda (b so-far) (general so-far b)) a more)))))

(define-extreme (min lesser least) guile:min <
  "(min first value ...)

Return the first of the least values, by Ord.")

(define-extreme (max greater greatest) guile:max >
  "(max first value ...)

Return the first of the greatest values, by Ord.")
