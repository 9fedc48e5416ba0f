;;; What a value holds, as far as Scheme can see.

(define-module (predicate-classes prelude parts)
  #:use-module ((ice-9 weak-vector) #:select (weak-vector? weak-vector-ref))
  #:use-module ((system syntax internal) #:select (syntax? syntax-expression))
  ;; It loads part of the compiler, which has these as primitives anyway.
  #:autoload (ice-9 atomic) (atomic-box? atomic-box-ref)
  #:export (array-elements goops-instance? parts struct-fields))

(define modules (resolve-module '() #f))

(define (goops-instance? x)
  "Return true if X is a GOOPS object, without loading GOOPS."
  (and (struct? x)
       (not (record? x))
       (and=> (nested-ref-module modules '(oop goops)) module-public-interface)
       ((@ (oop goops) instance?) x)))

(define (struct-fields struct)
  "Return the list of the fields of STRUCT that hold Scheme values."
  (let ((layout (symbol->string (struct-layout struct))))
    (let loop ((index (1- (quotient (string-length layout) 2))) (fields '()))
      (cond ((negative? index) fields)
            ((eqv? (string-ref layout (* 2 index)) #\u)
             (loop (1- index) fields))
            (else (loop (1- index) (cons (struct-ref struct index) fields)))))))

(define (array-elements array)
  "Return the list of the elements of ARRAY, row by row."
  (let flatten ((rank (array-rank array)) (rows (list (array->list array))))
    (if (zero? rank) rows (flatten (1- rank) (apply append rows)))))

(define (parts x)
  "Return the list of the values that X holds."
  (cond ((pair? x) (list (car x) (cdr x)))
        ((vector? x) (vector->list x))
        ((struct? x) (struct-fields x))
        ((array? x) (if (eq? (array-type x) #t) (array-elements x) '()))
        ((hash-table? x) (hash-fold cons* '() x))
        ((variable? x) (if (variable-bound? x) (list (variable-ref x)) '()))
        ((weak-vector? x)
         (map (lambda (index) (weak-vector-ref x index))
              (iota ((@@ (ice-9 weak-vector) weak-vector-length) x))))
        ((syntax? x) (list (syntax-expression x)))
        ((atomic-box? x) (list (atomic-box-ref x)))
        (else '())))
