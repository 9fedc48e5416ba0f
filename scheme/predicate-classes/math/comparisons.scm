;;; Guile's numerical comparisons, extended by Eq and Ord.

(define-module (predicate-classes math comparisons)
  #:use-module ((guile) #:prefix guile:)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes math explain)
  #:use-module (predicate-classes math inline)
  #:use-module (predicate-classes math numbers)
  #:use-module (predicate-classes math equality)
  #:use-module (predicate-classes math promote)
  #:use-module (predicate-classes prelude eq)
  #:use-module ((predicate-classes prelude insides) #:select (this-scope))
  #:use-module (predicate-classes prelude ord)
  #:use-module ((srfi srfi-1) #:select (fold))
  #:replace (= < > <= >= min max zero? positive? negative?))

(define-number-tests flonum? quick-number?)

(define-syntax-rule (shortcut? class a b)
  (and (quick-number? a) (quick-number? b)
       (not (let-instance-in-force? class))))

(define-syntax-rule (explain-comparison operation a b)
  (unless (explain-promotion "First the ~a operand is promoted:\n" a b)
    (explain-as (operation a b))))

;; Unlike Ord's operations, == does not promote by itself.
(define-syntax-rule (promoting-== a b) (equal-when-promoted? (this-scope) a b))

(define-syntax-rule (define-comparison (name general value) own class operation
                      promoting documentation)
  (begin
    (define-qualified (general a b) (class Promote)
      (cond ((and (or (flonum? a) (exact-integer? a))
                  (or (flonum? b) (exact-integer? b))
                  (not (let-instance-in-force? class)))
             (own a b))
            ((shortcut? class a b) (call-as-procedure own a b))
            (else (promoting a b))))
    (define-in-line (name value operation) (class Promote) documentation
      (case-lambda
        ((a b) (if-integers ((x a) (y b)) (not (let-instance-in-force? class))
                            (own x y)
                            (general x y)))
        ((a b c) (and (name a b) (name b c)))
        (operands (or (null? operands)
                      (let loop ((a (car operands)) (rest (cdr operands)))
                        (or (null? rest)
                            (and (general a (car rest))
                                 (loop (car rest) (cdr rest))))))))
      (case-lambda
        ((a b . later)
         (explain-step (name a b) (class operation)
                       (explain-comparison operation a b))
         (explain-further later))
        (operands (explain-no-call))))))

(define-comparison (= two-equal? all-equal?) guile:= Eq == promoting-==
  "(= value ...)

Return true if each value is == to the next.")

(define-comparison (< less? increasing?) guile:< Ord <? <?
  "(< value ...)

Return true if each value is less than the next, by Ord.")

(define-comparison (> greater? decreasing?) guile:> Ord >? >?
  "(> value ...)

Return true if each value is greater than the next, by Ord.")

(define-comparison (<= not-greater? non-decreasing?) guile:<= Ord <=? <=?
  "(<= value ...)

Return true if no value is greater than the next, by Ord.")

(define-comparison (>= not-less? non-increasing?) guile:>= Ord >=? >=?
  "(>= value ...)

Return true if no value is less than the next, by Ord.")

;; Types know a predicate by its identity.  So outside any `let-instance' the
;; value is one procedure, whatever is declared later.
(define-syntax-rule (define-sign-test (id local top-level) class comparison
                      documentation)
  (begin
    (define (top-level x) (comparison x 0))
    (set-procedure-property! top-level 'name 'id)
    (define-qualified (local x) (class Promote) (comparison x 0))
    (define-syntax id
      (with-explainer
       #f
       #'(lambda (x) (explain-as (comparison x 0)))
       (lambda (use)
         documentation
         (syntax-case use ()
           ((_ x) #'(comparison x 0))
           ((_ . operands) #'(top-level . operands))
           (_ #'(if (or (let-instance-in-force? class)
                        (let-instance-in-force? Eq)
                        (let-instance-in-force? Promote))
                    local
                    top-level))))))))

(define-sign-test (zero? equal-to-zero? is-zero?) Eq =
  "(zero? value)

Return (= value 0).")

(define-sign-test (positive? above-zero? is-positive?) Ord >
  "(positive? value)

Return (> value 0).")

(define-sign-test (negative? below-zero? is-negative?) Ord <
  "(negative? value)

Return (< value 0).")

(define-syntax-rule (define-extreme (name general value) own better?
                      documentation)
  (begin
    (define-qualified (general a b) (Ord Promote)
      (cond ((shortcut? Ord a b) (own a b))
            ((better? b a) b)
            (else a)))
    (define-in-line (name value) (Ord Promote) documentation
      (case-lambda
        ((a b) (general a b))
        ((a)
         (if (and (number? a) (not (let-instance-in-force? Ord))) (own a) a))
        ((a . more) (fold (lambda (b so-far) (general so-far b)) a more)))
      (case-lambda
        ((a b . later)
         (explain-step (name a b) (Ord better?) (explain-as (better? b a)))
         (explain-further later))
        ((a) (explain-no-call))))))

(define-extreme (min lesser least) guile:min <
  "(min first value ...)

Return the first of the least values, by Ord.")

(define-extreme (max greater greatest) guile:max >
  "(max first value ...)

Return the first of the greatest values, by Ord.")
