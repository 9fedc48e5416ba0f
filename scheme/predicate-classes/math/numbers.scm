;;; Telling numbers from other values, quickly.

(define-module (predicate-classes math numbers)
  #:export (call-as-procedure define-number-tests if-integers))

;; Always #f, but the compiler cannot know.
(define veil #f)
(set! veil #f)

;; Where Guile's compiler knows that x is an exact integer, it makes a shift of
;; (quotient x 2), which rounds negatives down.  So that the code around us
;; gains no such knowledge, we test a copy.  The tests are nested because one
;; `and', in a condition, makes a closure of OTHERWISE at each call.
(define-syntax if-integers
  (lambda (form)
    "(if-integers ((variable operand) ...) test consequent otherwise)

Bind the variables.  If all are exact integers, which takes no call to find out,
and TEST is true, evaluate CONSEQUENT; else OTHERWISE."
    (define (literal operand)
      (syntax-case operand ()
        ((_ . _) #f)
        (_ (syntax->datum operand))))
    (syntax-case form ()
      ((_ ((x operand) ...) test consequent otherwise)
       #`(let ((x operand) ...)
           #,(let nest ((xs #'(x ...)) (operands #'(operand ...)))
               (cond ((null? xs) #'(if test consequent otherwise))
                     ((exact-integer? (literal (car operands)))
                      (nest (cdr xs) (cdr operands)))
                     (else #`(if (exact-integer? (or veil #,(car xs)))
                                 #,(nest (cdr xs) (cdr operands))
                                 otherwise)))))))))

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
