;;; Arithmetic that other types can join.

(define-module (predicate-classes arithmetic)
  #:use-module (predicate-classes)
  #:use-module ((guile) #:select ((+ . guile+) (- . guile-) (* . guile*)
                                  (/ . guile/)))
  #:use-module (predicate-classes math explain)
  #:use-module (predicate-classes math numbers)
  #:use-module (predicate-classes math promote)
  #:use-module (predicate-classes prelude giving-up)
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

;; Promotion is what each operation does last.
(for-each (lambda (name)
            (give-last-resort! Arithmetic name
                               (lambda (operation after)
                                 (promoting operation after
                                            (giving-up Arithmetic operation
                                                       after)))))
          (predicate-class-operations Arithmetic))

;;; Numbers.

(define-instance (Arithmetic number? number?)
  (add guile+)
  (sub guile-)
  (mul guile*)
  (div guile/))

;; What a call expands into.  The compiler tests for exact integers in line, so
;; loops over them pay little; other numbers cost a call of GENERAL.
(define-syntax-rule (binary own general a b)
  (if-integers ((x a) (y b)) (not (let-instance-in-force? Arithmetic))
               (own x y)
               (general x y)))

(define-number-tests flonum? quick-number?)

;;; The operators.

(define-syntax from-the-left
  (syntax-rules ()
    ((_ operator result) result)
    ((_ operator a b . more) (from-the-left operator (operator a b) . more))))

(define (needs-an-argument who)
  (scm-error 'wrong-number-of-args who "expected at least 1 argument, got 0"
             '() #f))

(define-syntax-rule (explain-operator name operation left right)
  (let ((a left) (b right))
    (explain-step (name a b) (Arithmetic operation)
                  (begin (explain-as (operation a b))
                         (explain-promotion "Where no instance gives the \
operation, the ~a operand is promoted:\n" a b)
                         *unspecified*))))

;; NONE is the result for no arguments, and ONE for just X.
(define-syntax-rule (define-operator (name general variadic) own operation
                      none ((x) one explain-one) documentation)
  (begin
    (define-qualified (general a b) (Arithmetic Promote)
      (cond ((let-instance-in-force? Arithmetic) (operation a b))
            ((and (flonum? a) (flonum? b)) (own a b)) ;compiled unboxed
            ((and (quick-number? a) (quick-number? b))
             (if (eq? b 0) (call-as-procedure own a b) (own a b)))
            (else (operation a b))))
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
