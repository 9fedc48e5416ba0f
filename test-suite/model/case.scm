;;; A case: one random program, spelt, placed and loaded in one way.
;;;
;;; It is a list (seed language names style place loads).

(define-module (test-suite model case)
  #:use-module (ice-9 match)
  #:use-module (ice-9 pretty-print)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:use-module (test-suite model forms)
  #:use-module (test-suite model generate)
  #:use-module (test-suite model meaning)
  #:use-module (test-suite model places)
  #:export (case-difference
            variants))

(define (product . choices)
  (fold-right (lambda (items tails)
                (append-map (lambda (tail)
                              (map (lambda (item) (cons item tail)) items))
                            tails))
              '(()) choices))

(define (variants)
  "Return every list (names style place loads)."
  ;; Only a file can be loaded again.
  (remove (lambda (variant) (equal? (cddr variant) '(repl twice)))
          (product '(apart reused) '(written macros private)
                   '(repl file body begin module library) '(once twice))))

(define (first-difference expected actual)
  (cond ((equal? expected actual) #f)
        ((and (list? expected) (list? actual)
              (= (length expected) (length actual)))
         (any (lambda (index expected actual)
                (let ((inner (first-difference expected actual)))
                  (and inner (cons index inner))))
              (iota (length expected)) expected actual))
        (else `(model: ,expected library: ,actual))))

(define* (case-difference case mode #:key show?)
  "Run CASE in one of `program-modes'.  Return #f if it agrees with the model,
or else the indices that lead to the first difference, and both values there.
If SHOW?, print the program and the model's results."
  (match case
    ((seed language names style place loads)
     (let* ((program (random-program seed language))
            (runs (if (eq? loads 'twice) 2 1))
            (in-body? (eq? place 'body))
            (forms (place-forms (program->forms program names style in-body?)
                                place runs))
            (expected (run-model program runs in-body?)))
       (when show?
         (for-each pretty-print forms)
         (for-each (cut format #t ";; ~a: ~s\n" <> <>)
                   (iota (length expected)) expected))
       (first-difference expected (run-forms forms place mode runs))))))
