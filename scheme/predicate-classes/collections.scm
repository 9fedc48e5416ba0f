;;; Tables, groups and orders that go by the standard classes.

(define-module (predicate-classes collections)
  #:use-module (predicate-classes)
  #:use-module ((predicate-classes math promote) #:select (Promote))
  #:use-module (predicate-classes prelude)
  #:use-module ((predicate-classes prelude eq) #:select (Parts comparing-parts))
  #:use-module ((srfi srfi-1) #:select (fold))
  #:use-module (srfi srfi-9)
  #:use-module ((srfi srfi-69) #:prefix srfi-69:)
  #:export (descending group-by make-table))

(define-qualified (make-table) (Hash)
  "Return a new SRFI 69 table whose keys go by == and `hash-of', as calls at
this place see them: so also by instances that are declared later."
  ;; As values, the operations would keep the instances of this moment.
  (srfi-69:make-hash-table (lambda (x y) (== x y))
                           (case-lambda
                             ((x bound) (hash-of x bound))
                             ((x) (hash-of x)))))

(define-qualified (group-by f xs) (Foldable Hash)
  "Return an alist from each result of F to the elements of XS that have it.
Both are in order of first appearance, and results go by == and `hash-of'."
  ;; All the keys come before any table, since F may return more than once.
  (define keyed (reverse (foldl (lambda (x earlier) (acons (f x) x earlier))
                                '() xs)))
  ;; From a hash to its groups.  An SRFI 69 table would run methods under C.
  (define buckets (make-hash-table))
  ;; From an integer or symbol to its group, which spares two calls of methods.
  (define atoms (make-hash-table))
  ;; A group is a key and its elements so far, last first.
  (define (look-up key)
    (let ((bucket (hashv-create-handle! buckets (hash-of key) '())))
      (let search ((candidates (cdr bucket)))
        (cond ((null? candidates)
               (let ((group (list key)))
                 ;; Keys that equal nothing, as NaN, would pile up.
                 (when (or (null? (cdr bucket)) (== key key))
                   (set-cdr! bucket (cons group (cdr bucket))))
                 group))
              ((== (caar candidates) key) (car candidates))
              (else (search (cdr candidates)))))))
  (define (group-of key)
    (if (or (exact-integer? key) (symbol? key))
        (let ((entry (hashv-create-handle! atoms key #f)))
          (unless (cdr entry) (set-cdr! entry (look-up key)))
          (cdr entry))
        (look-up key)))
  (define (add pair groups)
    (let* ((group (group-of (car pair)))
           (earlier (cdr group)))
      (set-cdr! group (cons (cdr pair) earlier))
      (if (null? earlier) (cons group groups) groups)))
  (let finish ((groups (fold add '() keyed)) (alist '()))
    (if (null? groups)
        alist
        (finish (cdr groups)
                (acons (caar groups) (reverse! (cdar groups)) alist)))))

(define-record-type <descending> (make-descending value) descending?
  (value value))

(define (descending x)
  "Return a value whose Eq, Ord and Hash are those of X, with the order
reversed.  It is meant for #:key, also inside a list of keys."
  (make-descending x))

(define-instance (Eq <descending>)
  #:requires (Parts)
  ((== x y) (comparing-parts same? (same? (value x) (value y))))
  ((/= x y) (/= (value x) (value y))))

(define-instance (Ord <descending>)
  #:requires (Promote)
  ((compare x y) (compare (value y) (value x)))
  ((<? x y) (<? (value y) (value x))))

(define-instance (Hash <descending>)
  ((hash-of x) (hash-of (value x))))
