;;; Equality.

(define-module (predicate-classes prelude eq)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes prelude deriving)
  #:use-module (predicate-classes prelude insides)
  #:use-module (predicate-classes prelude layout)
  #:use-module (predicate-classes types)
  #:export (Eq == /= Parts as-vector comparing-parts define-equalities
            fields-equal? unless-ring))

(define (as-vector x)
  "If X is a vector, or a view that is `equal?' to one, return that vector."
  (cond ((vector? x) x)
        ((and (array? x) (eq? (array-type x) #t) (= (array-rank x) 1)
              (zero? (caar (array-shape x))))
         (list->vector (array->list x)))
        (else #f)))

;;; Comparing a container with itself.  Its elements are still compared, since
;;; one may be NaN, but a ring must end.  So such containers are remembered, and
;;; one that comes again is taken as equal.

;; A pair of the number of visits and a table, or #f.
(define current-visits (make-thread-local-fluid #f))

;; To remember one container in this many is enough to end, and costs little.
(define interval 32)

(define (visit container answer compare)
  (let ((visits (fluid-ref current-visits)))
    (cond ((not visits)
           (with-fluids ((current-visits (cons 1 #f))) (compare)))
          ((and (cdr visits) (hashq-ref (cdr visits) container)) answer)
          (else
           (when (zero? (remainder (car visits) interval))
             (unless (cdr visits) (set-cdr! visits (make-hash-table)))
             (hashq-set! (cdr visits) container #t))
           (set-car! visits (1+ (car visits)))
           (compare)))))

(define-syntax-rule (unless-ring (x y answer) comparison)
  "Return COMPARISON, or ANSWER if X is Y and is already being compared."
  (if (eq? x y)
      (visit x answer (lambda () comparison))
      comparison))

;;; The class.

(define-class (Eq a)
  "Values that can be equal.  Whoever overrides Eq must override Hash to \
match."
  #:minimal ((==) (/=))
  ((== a a "Return true if the two values are equal.")
   (lambda (x y) (not (/= x y))))
  ((/= a a "Return true if the two values differ.")
   (lambda (x y) (not (== x y)))))

(define-rider-class Parts
  "How the standard instances compare the parts of containers, in place of ==.
The `=' of (predicate-classes math) promotes them so.")

(define-syntax-rule (comparing-parts same? expression)
  "In a method that requires Parts, evaluate EXPRESSION, in which (SAME? a b)
says whether two parts are equal."
  (let* ((scope (this-scope)) (rider (scope-rider scope Parts)))
    (if rider
        (let-syntax ((same? (syntax-rules () ((_ a b) (rider scope a b)))))
          expression)
        (let-syntax ((same? (syntax-rules () ((_ a b) (== a b)))))
          expression))))

;; Both methods, since going on to a #:minimal default is slow.
(define-syntax-rule (define-equalities ((predicate x ...) test) ...)
  "Declare instances of Eq in each of which the Xs are equal if TEST is true."
  (define-instances Eq
    ((predicate) #:requires (Parts) ((== x ...) test) ((/= x ...) (not test)))
    ...))

(define-qualified (any-fields-equal? x y layout) (Eq Parts)
  (unless-ring (x y #t)
    (let ((x (as-record x layout)) (y (as-record y layout)))
      (and (same-type? x y)
           (comparing-parts same?
             (let loop ((indices (field-indices x layout)))
               (or (null? indices)
                   (let ((index (car indices)))
                     (and (same? (field-ref x index) (field-ref y index))
                          (loop (cdr indices)))))))))))

;; Calls are bound early only inside `define-instances'.  So the walk over the
;; fields of derived types is written as a method for this type, and withdrawn.
(define derived (make-record-type 'derived '()))

(define-equalities
  ;; A view goes as a vector, or it would be equal to #(1) and not to #(1.0).
  ((anything? x y)
   (cond ((or (struct? x) (pair? x)) (equal? x y))
         ((eq? x y) #t)
         (else (let* ((xs (as-vector x))
                      (ys (and xs (as-vector y))))
                 (cond ((not ys) (equal? x y))
                       ((and (vector? x) (vector? y)) (equal? x y))
                       (else (== xs ys)))))))

  ;; As the one above would, but small enough to be bound in line.
  (((any-of symbol? null? char?) x y) (eq? x y))
  ((string? x y) (equal? x y))

  ((number? x y) (= x y))

  ((pair? x y)
   (unless-ring (x y #t)
     (comparing-parts same?
       (and (same? (car x) (car y)) (same? (cdr x) (cdr y))))))

  ((vector? x y)
   (unless-ring (x y #t)
     (and (= (vector-length x) (vector-length y))
          (comparing-parts same?
            (let loop ((index 0))
              (or (= index (vector-length x))
                  (and (same? (vector-ref x index) (vector-ref y index))
                       (loop (1+ index)))))))))

  ((derived x y layout)
   (if (and (plain-for? x layout) (same-type? x y) (not (eq? x y)))
       (comparing-parts same?
         (fold-plain-fields layout (index (so-far #t)) so-far
                            (same? (struct-ref x index) (struct-ref y index))))
       (any-fields-equal? x y layout))))

(define derived-equal? (withdraw-method! Eq '== derived))

(define-qualified (fields-equal? x y layout) (Eq Parts)
  "Return true if the records X and Y are equal by LAYOUT."
  (derived-equal? (this-scope) x y layout))

(define-derivation (Eq fields)
  ((== x y) (derived-equal? (callers-scope) x y this-layout))
  ((/= x y) (not (derived-equal? (callers-scope) x y this-layout))))
