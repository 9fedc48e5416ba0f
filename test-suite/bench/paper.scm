;;; A peer: section 6 of the paper, for one operation on one argument.
;;; A table is a list, and each call searches it.

(define-module (test-suite bench paper)
  #:export (paper-dispatcher
            paper-extend))

(define-syntax-rule (paper-extend table predicate method)
  "Return TABLE with a newer instance."
  (acons (vector predicate) (vector (lambda (instances) method)) table))

(define (paper-dispatcher table)
  "Return the operation, over the instances in TABLE."
  (lambda arguments
    (let search ((entries table))
      (cond ((null? entries) (error "no instance"))
            (((vector-ref (caar entries) 0) (car arguments))
             (apply ((vector-ref (cdar entries) 0) table) arguments))
            (else (search (cdr entries)))))))
