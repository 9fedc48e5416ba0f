;;; Our arithmetic and mathematical functions, beside Guile's.

(define-module (test-suite bench arithmetic)
  #:use-module (test-suite bench measure)
  #:export (rows))

(define* (with-both definitions work #:optional (module 'arithmetic))
  (compare-programs
   (whole-program `((srfi srfi-4) (predicate-classes ,module))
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

(define tak
  '(define (tak x y z)
     (if (not (< y x))
         z
         (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y)))))

;;; Newton's method for x^2 + x = c, with the derivative by dual numbers.

(define dual-type
  '(define-record-type <dual> (dual value slope) dual?
     (value value) (slope slope)))

(define dual-sum '(dual (+ (value a) (value b)) (+ (slope a) (slope b))))
(define dual-difference '(dual (- (value a) (value b)) (- (slope a) (slope b))))
(define dual-product
  '(dual (* (value a) (value b))
         (+ (* (value a) (slope b)) (* (slope a) (value b)))))

(define (newton modules definitions function)
  (whole-program
   modules
   `(,dual-type
     ,@definitions
     (define (solve f x)
       (let ((y (f (dual x 1.0))))
         (if (< (abs (value y)) 1e-9)
             x
             (solve f (- x (/ (value y) (slope y))))))))
   `(map (lambda (c) (solve (lambda (x) ,function) c)) (iota 5000 2.0))))

(define (on-duals ours by-hand)
  (compare-programs
   (newton '((predicate-classes) (predicate-classes math))
           `((define-instance (Promote number? dual?)
               ((promote x like) (dual x 0.0)))
             (define-instance (Arithmetic dual? dual?)
               ((add a b) ,dual-sum)
               ((sub a b) ,dual-difference)
               ((mul a b) ,dual-product)))
           ours)
   (newton '()
           `((define (constant x) (dual x 0.0))
             (define (dual+ a b) ,dual-sum)
             (define (dual- a b) ,dual-difference)
             (define (dual* a b) ,dual-product))
           by-hand)))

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
          (sum-of-squares 'list->f64vector 'f64vector-ref))
        (row "a loop with our <, abs and sqrt, to Guile's"
          (with-both '((define xs (list->vector (iota 1000 -500.5))))
                     '(map (lambda (_)
                             (do ((i 0 (1+ i))
                                  (n 0 (if (< (sqrt (abs (vector-ref xs i))) 9.)
                                           (1+ n)
                                           n)))
                                 ((>= i 1000) n)))
                           (iota 300))
                     'math))
        (row "tak with our < and -, to Guile's"
          (within 2.3 (with-both (list tak) '(tak 24 16 8) 'math)))
        (row "Newton on dual numbers, to hand-written code"
          (on-duals '(- (+ (* x x) x) (dual c 0.0))
                    '(dual- (dual+ (dual* x x) x) (constant c))))
        (row "Newton with a promotion, to hand-written code"
          (within 2.4
                  (on-duals '(- (+ (* x x) x) c)
                            '(dual- (dual+ (dual* x x) x) (constant c)))))))
