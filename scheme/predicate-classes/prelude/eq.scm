;;; Equality.

(define-module (predicate-classes prelude eq)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes prelude deriving)
  #:use-module (predicate-classes prelude layout)
  #:use-module (predicate-classes types)
  #:export (Eq == /= as-vector define-equality fields-equal? itself?))

(define (as-vector x)
  "If X is a vector, or a view that is `equal?' to one, return that vector."
  (cond ((vector? x) x)
        ((and (array? x) (eq? (array-type x) #t) (= (array-rank x) 1)
              (zero? (caar (array-shape x))))
         (list->vector (array->list x)))
        (else #f)))

(define-syntax-rule (itself? class x y)
  "Return true if the container X is Y, and need not be read: it may be a ring.
A local instance of CLASS is asked about the elements all the same."
  (and (eq? x y) (not (let-instance-in-force? class))))

;; One `begin', so that the calls in it are bound early.
(begin
  (define-class (Eq a)
    "Values that can be equal.  Whoever overrides Eq must override Hash to \
match."
    #:minimal ((==) (/=))
    ((== a a "Return true if the two values are equal.")
     (lambda (x y) (not (/= x y))))
    ((/= a a "Return true if the two values differ.")
     (lambda (x y) (not (== x y)))))

  ;; A default dispatches anew, so it would lead a local instance that calls
  ;; `next-instance' straight back to itself.  Hence both methods.
  (define-syntax-rule (define-equality (predicate x y) test)
    "Declare an instance of Eq in which X equals Y if TEST is true."
    (define-instance (Eq predicate)
      ((== x y) test)
      ((/= x y) (not test))))

  ;; A view goes as a vector, or it would be equal to #(1) and not to #(1.0).
  (define-equality (anything? x y)
    (cond ((or (symbol? x) (null? x) (char? x)) (eq? x y))
          ((or (string? x) (struct? x) (pair? x)) (equal? x y))
          ((itself? Eq x y) #t)
          (else (let* ((xs (as-vector x))
                       (ys (and xs (as-vector y))))
                  (cond ((not ys) (equal? x y))
                        ((and (vector? x) (vector? y)) (equal? x y))
                        (else (== xs ys)))))))

  (define-equality (number? x y) (= x y))

  (define-equality (pair? x y)
    (or (itself? Eq x y)
        (and (== (car x) (car y)) (== (cdr x) (cdr y)))))

  (define-equality (vector? x y)
    (or (itself? Eq x y)
        (and (= (vector-length x) (vector-length y))
             (let loop ((index 0))
               (or (= index (vector-length x))
                   (and (== (vector-ref x index) (vector-ref y index))
                        (loop (1+ index))))))))

  (define-qualified (fields-equal? x y layout) (Eq)
    "Return true if the records X and Y are equal by LAYOUT."
    (or (itself? Eq x y)
        (and (same-type? x y)
             (let loop ((indices (field-indices x layout)))
               (or (null? indices)
                   (let ((index (car indices)))
                     (and (== (field-ref x index) (field-ref y index))
                          (loop (cdr indices)))))))))

  (define-derivation (Eq fields)
    ((== x y) (fields-equal? x y this-layout))
    ((/= x y) (not (fields-equal? x y this-layout)))))
