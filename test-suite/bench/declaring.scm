;;; How the time to declare instances grows with their number.

(define-module (test-suite bench declaring)
  #:use-module (test-suite bench measure)
  #:export (rows))

(define (declaring overlap)
  (define declare
    (compiled (make-workspace '(predicate-classes))
              `(lambda (types)
                 (let-class (((Kind a) #:overlap ,overlap (kind a)))
                   (for-each (lambda (type)
                               (define-instance (Kind type) ((kind x) type))
                               (kind ((record-constructor type))))
                             types)))))
  ;; The smaller side is the mean of ten in a row.  One alone would end before
  ;; the collector runs, and so not pay for its garbage.
  (define (side count)
    (let ((types (map (lambda (_) (make-record-type 'type '())) (iota count)))
          (repeats (/ 10000 count)))
      (lambda ()
        (/ (seconds (lambda () (for-each declare (make-list repeats types))))
           repeats))))
  (compare-seconds (side 10000) (side 1000)))

(define (rows)
  "Return the rows about declaring."
  (map (lambda (overlap)
         (row (format #f "declaring 10,000 instances, to 1,000: ~a" overlap)
           (declaring overlap)))
       '(newest most-specific)))
