;;; The cost of let-instance, in time and in memory.

(define-module (test-suite bench local-instances)
  #:use-module (test-suite bench measure)
  #:use-module (test-suite bench paper)
  #:export (rows))

(define workspace (delay (paper-workspace 8)))

(define* (to-paper ours peer #:optional (module (force workspace)))
  (let ((arguments (mixed 8)))
    (compare-calls (call-loop module ours arguments)
                   (call-loop module peer arguments))))

(define* (entering predicate body #:optional (module (force workspace)))
  (to-paper `(let-instance (((Kind ,predicate) ((kind n) ,body))) (kind x))
            `((paper-dispatcher
               (paper-extend table ,predicate (lambda (n) ,body)))
              x)
            module))

(define (qualified-function)
  (compiled (force workspace)
            '(define-qualified (twice x) (Kind) (+ (kind x) (kind x)))
            '(define (paper-twice table)
               (lambda (x)
                 (+ ((paper-dispatcher table) x) ((paper-dispatcher table) x))))
            '(define ours
               (let-instance (((Kind integer?) ((kind n) (1+ n))))
                 (lambda (x) (twice x))))
            '(define peer
               (let ((table (paper-extend table integer? (lambda (n) (1+ n)))))
                 (lambda (x) ((paper-twice table) x)))))
  (to-paper '(ours x) '(peer x)))

(define (heap-after count)
  (in-new-guile '(use-modules (predicate-classes) (system base compile))
                '(define-class (Kind a) (kind a))
                `((compile '(lambda (count)
                              (do ((i 0 (1+ i))) ((= i count))
                                (let-instance (((Kind integer?) ((kind x) i)))
                                  (kind i))))
                           #:env (current-module))
                  ,count)
                '(gc)
                '(write (/ (assq-ref (gc-stats) 'heap-size) 1e6))))

(define (rows)
  "Return the rows about local instances."
  (list (row "enter a let-instance and call once, to the paper"
          (entering 'integer? '(1+ n)))
        (row "  the same with an unknown predicate"
          (entering '(lambda (n) (< n 8)) '(1+ n)))
        (row "  the same with a method that captures a variable"
          (entering 'integer? '(+ n x)))
        (row "  the same over four other instances, not eight"
          (entering 'integer? '(+ n x) (paper-workspace 4)))
        (row "qualified function under a let-instance, to the paper"
          (qualified-function))
        (row "heap after a million let-instance entries, to 100,000"
          (list "MB" (heap-after 1000000) (heap-after 100000)))))
