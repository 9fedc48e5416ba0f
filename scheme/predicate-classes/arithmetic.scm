;;; Arithmetic that other types can join.

(define-module (predicate-classes arithmetic)
  #:use-module (predicate-classes)
  #:use-module ((guile) #:select ((+ . guile+) (- . guile-) (* . guile*)
                                  (/ . guile/)))
  #:use-module (predicate-classes math explain)
  #:use-module (predicate-classes math numbers)
  #:use-module (predicate-classes math promote)
  #:use-module ((srfi srfi-1) #:select (fold))
  #:export (Arithmetic add sub mul div)
  #:replace (+ - * /))

(define-class (Arithmetic a b)
  "Pairs of types with some of + - * /.  What an instance does not give goes on
to the next one."
  #:partial #t
  ((add a b "Return the sum of two values.") (lambda (x y) (next-instance x y)))
  ((sub a b "Return the first value less the second.")
   (lambda (x y) (next-instance x y)))
  ((mul a b "Return the product of two values.")
   (lambda (x y) (next-instance x y)))
  ((div a b "Return the first value divided by the second.")
   (lambda (x y) (next-instance x y))))

;;; Promotion is the last resort.  Its instance accepts only the operands of the
;;; operator in progress: one for `anything?' would make `instance-of?' true of
;;; all values, and would promote again and again.

;; #(left right side-to-promote), or #f.
(define current-operands (make-fluid #f))

(define-syntax-rule (define-operand-test name index)
  (define (name x)
    (let ((operands (fluid-ref current-operands)))
      (and operands (eqv? x (vector-ref operands index))))))

(define-operand-test promotable-left? 0)
(define-operand-test promotable-right? 1)

(define-syntax-rule (promoting operation a b)
  (call-with-values
      (lambda () (promoted (vector-ref (fluid-ref current-operands) 2) a b))
    (lambda (x y)
      (if (and (eqv? x a) (eqv? y b)) (next-instance a b) (operation x y)))))

(define-instance (Arithmetic promotable-left? promotable-right?)
  #:requires (Promote)
  ((add a b) (promoting add a b))
  ((sub a b) (promoting sub a b))
  ((mul a b) (promoting mul a b))
  ((div a b) (promoting div a b)))

(define-syntax-rule (with-promotion a b call)
  (let ((side (side-to-promote a b)))
    (if side
        (with-fluids ((current-operands (vector a b side))) call)
        call)))

(define-syntax-rule (operate operation a b)
  (with-promotion a b (operation a b)))

;;; Numbers.

(define-instance (Arithmetic number? number?)
  (add guile+)
  (sub guile-)
  (mul guile*)
  (div guile/))

;; What a call expands into.  The compiler tests for exact integers in line, so
;; loops over them pay little; other numbers cost a call of GENERAL.
(define-syntax-rule (binary own general a b)
  (let ((x a) (y b))
    (if (and (exact-integer? x) (exact-integer? y)
             (not (let-instance-in-force? Arithmetic)))
        (own x y)
        (general x y))))

(define-number-tests flonum? quick-number?)

;;; The operators.

(define-syntax from-the-left
  (syntax-rules ()
    ((_ operator result) result)
    ((_ operator a b . more) (from-the-left operator (operator a b) . more))))

(define (needs-an-argument who)
  (scm-error 'wrong-number-of-args who "expected at least 1 argument, got 0"
             '() #f))

(define-syntax-rule (explain-promotion a b)
  (and=> (side-to-promote a b)
         (lambda (side)
           (explain-promoted "Where no other instance gives the operation, the \
~a operand is promoted:\n" side a b))))

(define-syntax-rule (explain-operator name operation left right)
  (let ((a left) (b right))
    (explain-step (name a b) (Arithmetic operation)
                  (begin (with-promotion a b (explain-as (operation a b)))
                         (explain-promotion a b)))))

;; NONE is the result for no arguments, and ONE for just X.
(define-syntax-rule (define-operator (name general variadic) own operation
                      none ((x) one explain-one) documentation)
  (begin
    (define-qualified (general a b) (Arithmetic Promote)
      (cond ((let-instance-in-force? Arithmetic) (operate operation a b))
            ((and (flonum? a) (flonum? b)) (own a b)) ;compiled unboxed
            ((and (quick-number? a) (quick-number? b))
             (if (eq? b 0) (call-as-procedure own a b) (own a b)))
            (else (operate operation a b))))
    (define-qualified variadic (Arithmetic Promote)
      (case-lambda
        ((a b) (binary own general a b))
        ((x) one)
        ((a b . more)
         (fold (lambda (c so-far) (general so-far c)) (general a b) more))
        (() none)))
    (define-syntax name
      (with-explainer
       #'operation
       #'(case-lambda
           ((a b . later)
            (explain-operator name operation a b)
            (explain-further later))
           ((x) explain-one)
           (() none (explain-no-call)))
       (lambda (form)
         documentation
         (syntax-case form ()
           ((_ a b) #'(binary own general a b))
           ((_ a b c (... ...))
            (with-syntax (((first second . rest)
                           (generate-temporaries #'(a b c (... ...)))))
              #'((lambda (first second . rest)
                   (from-the-left name first second . rest))
                 a b c (... ...))))
           ((_ a) #'(let ((x a)) one))
           ((_) #'(apply variadic '()))
           (_ (identifier? form) #'variadic)
           (_ (syntax-violation 'name "the arguments are not a list"
                                form))))))))

(define-operator (+ add-two sum) guile+ add
  0 ((x) x (explain-no-call))
  "(+ value ...)

Return the sum of the values, by `add' from the left.")

(define-operator (* multiply-two product) guile* mul
  1 ((x) x (explain-no-call))
  "(* value ...)

Return the product of the values, by `mul' from the left.")

(define-operator (- subtract-two difference) guile- sub
  (needs-an-argument "-") ((x) (* -1 x) (explain-operator * mul -1 x))
  "(- first value ...)

Subtract by `sub' from the left.  (- x) is (mul -1 x).")

(define-operator (/ divide-two ratio) guile/ div
  (needs-an-argument "/") ((x) (/ 1 x) (explain-operator / div 1 x))
  "(/ first value ...)

Divide by `div' from the left.  (/ x) is (div 1 x).")
