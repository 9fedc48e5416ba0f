;;; Containers that can be folded, and functions over all of them.

(define-module (predicate-classes prelude foldable)
  #:use-module ((ice-9 control) #:select (let/ec))
  #:use-module (predicate-classes)
  #:use-module ((predicate-classes math promote) #:select (Promote))
  #:use-module (predicate-classes prelude eq)
  #:use-module (predicate-classes prelude giving-up)
  #:use-module (predicate-classes prelude monoid)
  #:use-module (predicate-classes prelude ord)
  #:use-module (rnrs bytevectors)
  #:use-module ((srfi srfi-1) #:select (any fold))
  #:export (Foldable foldl foldr ->list size
            elem unique sorted minimum maximum combine-all))

(define-class (Foldable t)
  "Containers whose elements can be visited in order."
  (foldl _ _ t "(foldl f seed container)

Call (f element so-far) on each element from the first, starting with SEED.")
  ((foldr _ _ t "(foldr f seed container)

Like `foldl', from the last element.")
   (lambda (f seed xs) (fold f seed (foldl cons '() xs))))
  ((->list t "Return the list of the container's elements.")
   (lambda (xs) (reverse (foldl cons '() xs))))
  ((size t "Return the number of the container's elements.")
   (lambda (xs) (foldl (lambda (x count) (1+ count)) 0 xs))))

(explain-failures! Foldable)

;; Guile's own folds over strings and tables are in C, where a continuation
;; could not be resumed.
(define-syntax-rule (fold-indexed f seed xs length ref)
  (let loop ((index 0) (so-far seed))
    (if (< index (length xs))
        (loop (1+ index) (f (ref xs index) so-far))
        so-far)))

(define-instances Foldable
  ((vector?)
   ((foldl f seed xs) (fold-indexed f seed xs vector-length vector-ref))
   (size vector-length))
  ((string?)
   ((foldl f seed xs) (fold-indexed f seed xs string-length string-ref))
   (size string-length))
  ((bytevector?)                        ;SRFI 4 vectors too
   ((foldl f seed xs) (fold-indexed f seed xs array-length array-ref))
   (size array-length))
  ((hash-table?)
   ((foldl f seed table) (fold f seed (hash-map->list cons table))))
  ((list?)
   (foldl fold)
   (->list identity)
   (size length)))

;;; Functions.

(define-qualified (elem x xs) (Foldable Eq)
  "Return whether an element of XS is == to X.  Stop at the first that is."
  (let/ec return
    (foldl (lambda (element _) (and (== x element) (return #t))) #f xs)))

(define-qualified (unique xs #:key key hash) (Foldable Eq)
  "Return the list of the elements of XS that are not == to an earlier one.
With KEY, compare what that returns for each.  With HASH, a procedure such as
`hash-of' that agrees with ==, take linear time."
  (let ((buckets (make-hash-table)))
    (define (new? value)
      (let ((bucket (hashv-create-handle! buckets (and hash (hash value)) '())))
        (and (not (any (lambda (earlier) (== earlier value)) (cdr bucket)))
             (begin
               ;; Values that equal nothing, as NaN, would pile up.
               (when (or (not hash) (null? (cdr bucket)) (== value value))
                 (set-cdr! bucket (cons value (cdr bucket))))
               #t))))
    ;; KEPT has pairs of a key and its element.  The table stands for LATEST,
    ;; which is another list if KEY has returned twice.
    (define latest '())
    (define (add x kept)
      (let ((value (if key (key x) x)))
        (unless (eq? kept latest)
          (hash-clear! buckets)
          (for-each (lambda (pair) (new? (car pair))) kept))
        (set! latest (if (new? value) (acons value x kept) kept))
        latest))
    (fold (lambda (pair later) (cons (cdr pair) later)) '() (foldl add '() xs))))

;; Join neighbours until one is left.  Each element takes part in log n joins,
;; where a plain fold that appends would take quadratic time.
(define-inlinable (join-pairwise join items)
  (let pass ((items items))
    (if (null? (cdr items))
        (car items)
        (let loop ((items items) (joined '()))
          (cond ((null? items) (pass (reverse joined)))
                ((null? (cdr items)) (pass (reverse (cons (car items) joined))))
                (else (loop (cddr items)
                            (cons (join (car items) (cadr items)) joined))))))))

(define-syntax-rule (merge-sort (x y) less? elements)
  (let ((runs (map list elements)))
    (define (merge left right)
      (cond ((null? left) right)
            ((null? right) left)
            ((let ((x (car right)) (y (car left))) less?)
             (cons (car right) (merge left (cdr right))))
            (else (cons (car left) (merge (cdr left) right)))))
    (if (null? runs) '() (join-pairwise merge runs))))

(define (with-keys key elements)
  (map (lambda (x) (cons (key x) x)) elements))

(define-qualified (sorted xs #:key key) (Foldable Ord Promote)
  "Return the list of the elements of XS in order.  Equal ones keep theirs.
With KEY, compare what that returns for each."
  (if key
      (map cdr (merge-sort (x y) (<? (car x) (car y))
                           (with-keys key (->list xs))))
      (merge-sort (x y) (<? x y) (->list xs))))

;; The best so far is a pair of its key and the element.
(define-syntax-rule (extreme who (next best) better? key xs)
  (let ((found (foldl (lambda (x so-far)
                        (let ((next (if key (key x) x)))
                          (if (or (not so-far)
                                  (let ((best (car so-far))) better?))
                              (cons next x)
                              so-far)))
                      #f xs)))
    (unless found
      (scm-error 'wrong-type-arg who "the container is empty" '() #f))
    (cdr found)))

(define-qualified (minimum xs #:key key) (Foldable Ord Promote)
  "Return the first of the least elements of XS, which must not be empty.
With KEY, compare what that returns for each."
  (extreme "minimum" (next best) (<? next best) key xs))

(define-qualified (maximum xs #:key key) (Foldable Ord Promote)
  "Return the first of the greatest elements of XS, which must not be empty.
With KEY, compare what that returns for each."
  (extreme "maximum" (next best) (<? best next) key xs))

(define-qualified (combine-all xs) (Foldable Monoid)
  "Return the elements of XS combined in order, or (neutral) if there are none."
  ;; A run is a pair of a count of elements and their combination.  Joining runs
  ;; of equal counts keeps log n of them, and copies each part log n times.
  (define (push count x runs)
    (if (and (pair? runs) (= count (caar runs)))
        (push (* 2 count) (combine (cdar runs) x) (cdr runs))
        (acons count x runs)))
  (let ((runs (foldl (lambda (x runs) (push 1 x runs)) '() xs)))
    (if (null? runs)
        (neutral)
        (fold (lambda (run later) (combine (cdr run) later))
              (cdar runs) (cdr runs)))))
