;;; Warm calls over many types, to as many over few.

(define-module (test-suite bench caches)
  #:use-module (srfi srfi-1)
  #:use-module (test-suite bench measure)
  #:export (rows))

(define (arguments samples count)
  ;; Return COUNT lists of SAMPLES, which are independent of each other.
  (let* ((pool (list->vector samples))
         (size (vector-length pool))
         (tuples (mixed (expt size count))))
    (list-tabulate
     count
     (lambda (position)
       (map (lambda (tuple)
              (vector-ref pool
                          (modulo (quotient tuple (expt size position)) size)))
            tuples)))))

(define (untyped kinds)
  (let ((module (make-workspace '(predicate-classes overload))))
    (compiled module
              '(define/overload (store (place string?) a b c) 1)
              '(define/overload (store place a b c) 1))
    (apply call-loop module '(store x y z w)
           (arguments (take '("" 0 k (0) #() () #\c 0.5 #f #:k #vu8() 1/3)
                            kinds)
                      4))))

(define (subtypes count)
  (let* ((module (make-workspace '(predicate-classes overload)))
         (base (make-record-type 'base '() #:extensible? #t))
         (types (list-tabulate count (lambda (_)
                                       (make-record-type 'kind '()
                                                         #:parent base)))))
    (module-define! module 'base base)
    (module-define! module 'special (first types))
    (compiled module
              '(define/overload (meet (a base) (b base)) 1)
              '(define/overload (meet (a base) (b special)) 1))
    (apply call-loop module '(meet x y)
           (arguments (map (lambda (type) ((record-constructor type))) types)
                      2))))

(define (rows)
  "Return the rows about the size of caches."
  (list (row "untyped parameters: 12 kinds of value, to 4"
          (within 1.5 (compare-calls (untyped 12) (untyped 4))))
        (row "two arguments: 100 subtypes, to 30"
          (within 3 (compare-calls (subtypes 100) (subtypes 30))))))
