;;; Seeded random arithmetic, to compare with what Guile alone makes of it.

(define-module (test-suite math expressions)
  #:use-module (srfi srfi-1)
  #:use-module (test-suite harness)
  #:export (differences random-expressions))

(define integers
  (list 0 1 -1 2 -3 -5 7 -13 most-negative-fixnum (- -1 (expt 10 20))))

(define reals (list 0 -3 0.0 -0.0 2.5 -7.0 1e300 +inf.0 +nan.0 -7/2))

(define (samples kind) (if (eq? kind 'integer) integers reals))

(define (random-expression kind depth state)
  (define (one-of . items) (pick state items))
  (define (part) (random-expression kind (1- depth) state))
  (define (test)
    (if (zero? (random 3 state))
        (list (one-of 'zero? 'positive? 'negative?) (part))
        (let* ((operator (one-of '< '> '<= '>= '=)) (left (part)))
          (list operator left (part)))))
  (define (in-order . makers) (map-in-order (lambda (make) (make)) makers))
  (define (division)
    (if (eq? kind 'integer)
        (let ((operator (one-of 'quotient 'quotient 'remainder 'modulo 'ash)))
          (cons operator (in-order part (lambda () (one-of 2 4 8 1 3 -2)))))
        (cons '/ (in-order part part))))
  (if (zero? depth)
      (one-of 'a 'b 'a 'b (if (eq? kind 'integer) (one-of 1 -3 10) 0.5) 2)
      (case (random 10 state)
        ((0 1 2) (let ((operator (one-of '+ '- '- '* 'min 'max)))
                   (cons operator (in-order part part))))
        ((3 4 5 6) (division))
        ((7) (let ((operator (one-of '- 'abs '1+))) (list operator (part))))
        ((8) (cons 'if (in-order test part part)))
        (else (let ((value (part))) `(let ((a ,value)) ,(part)))))))

(define (random-expressions kind seed count depth)
  "Return COUNT expressions in the variables a and b, nested up to DEPTH.  KIND
is integer or real."
  (let ((state (seed->random-state seed)))
    (map-in-order (lambda (index)
                    (random-expression kind (1+ (modulo index depth)) state))
                  (iota count))))

(define (result procedure a b)
  (catch #t (lambda () (procedure a b)) (lambda (key . _) key)))

(define (plain expression) `(lambda (a b) ,expression))

(define (differences kind expressions mode prologue make-procedure)
  "Return a list (expression a b result) for each of EXPRESSIONS whose result in
MODE changes if it comes after the forms PROLOGUE, and stands in the procedure
of a and b that MAKE-PROCEDURE writes for it.  Guile's compiler has faults of
its own, so the interpreter's result always passes."
  (define (procedures mode prologue make)
    (evaluate-forms mode `(,@prologue (list ,@(map make expressions)))))
  (define (difference expression ours own interpreted)
    (any (lambda (a)
           (any (lambda (b)
                  (let ((value (result ours a b)))
                    (and (not (eqv? value (result own a b)))
                         (not (eqv? value (result interpreted a b)))
                         (list expression a b value))))
                (samples kind)))
         (samples kind)))
  (filter-map difference expressions
              (procedures mode prologue (or make-procedure plain))
              (procedures mode '() plain)
              (procedures "interpreted" '() plain)))
