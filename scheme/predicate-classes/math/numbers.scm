;;; Telling numbers from other values, quickly.

(define-module (predicate-classes math numbers)
  #:export (call-as-procedure define-number-tests))

(define (call-as-procedure procedure a b)
  "Return (PROCEDURE A B).  Where the compiler sees which of Guile's operators
that is, it makes (/ 1.0 0) infinite and (< +i +nan.0) false: both are errors."
  (procedure a b))

;; `number?' is a call into C, but the optimising compiler has a tag test for
;; flonums.  It uses that for a variable called `flonum?' which is registered as
;; a primitive, and which no `define' in the file binds.
(define-syntax-rule (define-number-tests flonum? quick-number?)
  "Define FLONUM?, which must be spelt so, and QUICK-NUMBER?, a `number?' that
needs no call for flonums, exact integers and records."
  (begin
    (eval-when (expand load eval)
      (module-define! (current-module) 'flonum?
                      (lambda (x) (and (real? x) (inexact? x)))))
    (eval-when (compile)
      ((@ (language tree-il primitives) add-interesting-primitive!) 'flonum?))
    (define-syntax-rule (quick-number? x)
      (or (flonum? x) (exact-integer? x) (and (not (struct? x)) (number? x))))))
