;;; Equality with promotion, for `='.

(define-module (predicate-classes math equality)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes math promote)
  #:use-module (predicate-classes prelude eq)
  #:use-module (predicate-classes prelude insides)
  #:export (equal-when-promoted?))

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
