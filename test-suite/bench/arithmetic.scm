;;; Loops with our + and *, beside the same with Guile's.

(define-module (test-suite bench arithmetic)
  #:use-module (test-suite bench measure)
  #:export (rows))

(define (with-both definitions work)
  (compare-programs
   (whole-program '((srfi srfi-4) (predicate-classes arithmetic))
                  definitions work)
   (whole-program '((srfi srfi-4)) definitions work)))

(define (sum-of-squares from-list ref)
  ;; Guile keeps flonums unboxed only where it can prove that they are flonums.
  (with-both `((define samples (,from-list (map sqrt (iota 2000 0.5))))
               (define (energy samples)
                 (do ((i 0 (1+ i))
                      (sum 0.0 (let ((x (,ref samples i))) (+ sum (* x x)))))
                     ((= i 2000) sum))))
             '(map (lambda (_) (energy samples)) (iota 250))))

(define (rows)
  "Return the rows about arithmetic."
  (list (row "a fixnum loop with our + and *, to Guile's"
          ;; The operands are assigned, so that the compiler cannot know them.
          (with-both '((define count #f) (define factor #f)
                       (set! count 10000000) (set! factor 3))
                     '(let ((count count) (factor factor))
                        (let loop ((i 0) (sum 0))
                          (if (< i count)
                              (loop (+ i 1) (+ sum (* i factor)))
                              sum)))))
        (row "a flonum loop with our + and *, to Guile's"
          (sum-of-squares 'list->vector 'vector-ref))
        (row "an unboxed flonum loop with our + and *, to Guile's"
          (sum-of-squares 'list->f64vector 'f64vector-ref))))
