;;; Promotion in Eq and Ord.

(define-module (predicate-classes math orderings)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes math promote)
  #:use-module (predicate-classes prelude eq)
  #:use-module (predicate-classes prelude insides)
  #:use-module (predicate-classes prelude ord)
  #:export (equal-when-promoted?))

;; First, not last: an instance for any two values would never get to last.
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

(define equality (class-operation Eq '==))

(define (parts-rider place)
  (make-rider Parts
             (lambda (scope a b)
               (promoted place (a b)
                         (call-in equality scope a b)
                         (call-in equality scope a b)))))

(define top-level-rider (parts-rider #f))

(define (equal-when-promoted? scope a b)
  "Return true if A and B are == in SCOPE, where they and their parts are
promoted first."
  (if (any-instance? scope Promote)
      (let ((inner (with-rider scope
                              (if scope (parts-rider scope) top-level-rider))))
        (promoted scope (a b)
                  (call-in equality inner a b)
                  (call-in equality inner a b)))
      (call-in equality scope a b)))
