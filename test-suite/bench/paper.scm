;;; A peer: section 6 of the paper, for one operation on one argument.
;;; A table is a list, and each call searches it.

(define-module (test-suite bench paper)
  #:use-module (test-suite bench measure)
  #:export (paper-workspace))

(define translation
  '(begin
     (define-syntax-rule (paper-extend table predicate method)
       (acons (vector predicate) (vector (lambda (instances) method)) table))
     (define (paper-dispatcher table)
       (lambda arguments
         (let search ((entries table))
           (cond ((null? entries) (error "no instance"))
                 (((vector-ref (caar entries) 0) (car arguments))
                  (apply ((vector-ref (cdar entries) 0) table) arguments))
                 (else (search (cdr entries)))))))))

(define (paper-workspace count)
  "Return a module where our class Kind and the paper's `table' both have an
instance for each integer below COUNT, by a predicate unknown to the core.
`paper-extend' adds to a table, and `paper-dispatcher' returns its operation."
  (let ((module (make-workspace '(predicate-classes))))
    (compiled module translation
              '(define-class (Kind a) (kind a))
              '(define table '())
              `(begin
                 ,@(map (lambda (i)
                          `(let ((is? (lambda (x) (eqv? x ,i))))
                             (define-instance (Kind is?) ((kind x) ,i))
                             (set! table
                                   (paper-extend table is? (lambda (x) ,i)))))
                        (iota count))))
    module))
