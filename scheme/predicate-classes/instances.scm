;;; Instances of the standard classes for Guile's other data.  They are apart
;;; from the prelude because their modules take time to load.

(define-module (predicate-classes instances)
  #:use-module (ice-9 vlist)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes prelude eq)
  #:use-module (predicate-classes prelude equal-hash)
  #:use-module (predicate-classes prelude foldable)
  #:use-module (predicate-classes prelude hash)
  #:use-module (predicate-classes prelude mix)
  #:use-module (predicate-classes prelude ord)
  #:use-module ((rnrs hashtables) #:prefix r6rs:)
  #:use-module ((srfi srfi-1) #:select (append-reverse fold))
  #:use-module (srfi srfi-19)
  #:use-module (srfi srfi-41)
  #:use-module ((srfi srfi-69) #:prefix srfi-69:))

(define-syntax-rule (define-equality head test) (define-equalities (head test)))
(define-syntax-rule (define-order head order) (define-orders (head order)))
(define-syntax-rule (define-hash (predicate x) hash)
  (define-instance (Hash predicate) ((hash-of x) hash)))

;;; Sequences.

(define-instance (Foldable vlist?)
  (foldl vlist-fold)
  (size vlist-length))

(define (vlist-elements vlist) (reverse! (vlist-fold cons '() vlist)))

(define-equality (vlist? x y) (== (vlist-elements x) (vlist-elements y)))
(define-order (vlist? x y) (compare (vlist-elements x) (vlist-elements y)))
(define-hash (vlist? x) (mix 12 (hash-of (vlist-elements x))))

(define-instance (Foldable stream?)
  ((foldl f seed stream)
   (stream-fold (lambda (so-far x) (f x so-far)) seed stream)))

;; These force a stream only as far as the first difference.
(define-equality (stream? x y)
  (cond ((eq? x y) #t)
        ((stream-null? x) (stream-null? y))
        (else (and (stream-pair? y)
                   (comparing-parts same? (same? (stream-car x) (stream-car y)))
                   (== (stream-cdr x) (stream-cdr y))))))

(define-order (stream? x y)
  (cond ((eq? x y) 0)
        ((stream-null? x) (if (stream-null? y) 0 -1))
        ((stream-null? y) 1)
        (else (let ((order (compare (stream-car x) (stream-car y))))
                (if (zero? order)
                    (compare (stream-cdr x) (stream-cdr y))
                    order)))))

(define-hash (stream? x)
  (stream-fold (lambda (hash element) (mix hash (hash-of element))) 13 x))

;;; Char-sets.

(define (char-set-elements set) (reverse! (char-set-fold cons '() set)))

(define-instance (Foldable char-set?)
  ((foldl f seed set) (fold f seed (char-set-elements set)))
  (->list char-set-elements)
  (size char-set-size))

(define-equality (char-set? x y) (char-set= x y))

(define-hash (char-set? x)
  (char-set-fold (lambda (char hash) (mix hash (char->integer char))) 14 x))

;;; Tables.  Guile's own do not know how their keys are compared, so two tables
;;; are equal if their entries can be paired off by `=='.

;; An item is an entry with the hash of its key in front.
(define (entry->item entry) (cons (equal-hash (car entry)) entry))

(define-qualified (without item items tried) (Eq)
  ;; ITEMS less one that is == to ITEM, or #f if none is.  Those with the hash
  ;; TRIED are known to differ; asking again would double the time with each
  ;; level of nested tables.
  (let loop ((rest items) (passed '()))
    (cond ((null? rest) #f)
          ((let ((other (car rest)))
             (and (not (eqv? (car other) tried))
                  (== (cadr item) (cadr other))
                  (== (cddr item) (cddr other))))
           (append-reverse passed (cdr rest)))
          (else (loop (cdr rest) (cons (car rest) passed))))))

;; Keys that are == are nearly always `equal?' too, so look among those first.
;; Only what is left takes a search, and no instance of Hash has to agree.
(define-qualified (same-entries? xs ys) (Eq)
  (define buckets (make-hash-table))
  (define (bucket item) (hashv-create-handle! buckets (car item) '()))
  (define (take! entry left)
    (let* ((x (entry->item entry))
           (bucket (bucket x))
           (rest (without x (cdr bucket) #f)))
      (cond (rest (set-cdr! bucket rest) left)
            (else (cons x left)))))
  (and (= (length xs) (length ys))
       (begin
         (for-each (lambda (entry)
                     (let* ((y (entry->item entry))
                            (bucket (bucket y)))
                       (set-cdr! bucket (cons y (cdr bucket)))))
                   ys)
         (let* ((xs (fold take! '() xs))
                (ys (hash-fold (lambda (hash ys all) (append ys all))
                               '() buckets)))
           (let loop ((xs xs) (ys ys))
             (and ys
                  (or (null? xs)
                      (loop (cdr xs) (without (car xs) ys (caar xs))))))))))

(define-qualified (hash-entries entries) (Hash)
  ;; A sum, since their order is an accident.
  (mix 15 (fold (lambda (entry sum)
                  (add-hashes sum (mix (hash-of (car entry))
                                       (hash-of (cdr entry)))))
                0 entries)))

(define-syntax-rule (define-by-content table? entries)
  (begin
    (define-equality (table? x y)
      (unless-ring (x y #t) (same-entries? (entries x) (entries y))))
    (define-hash (table? x) (hash-entries (entries x)))))

(define-syntax-rule (define-table table? entries count)
  (begin
    (define-instance (Foldable table?)
      ((foldl f seed table) (fold f seed (entries table)))
      (size count))
    (define-by-content table? entries)))

(define (native-entries table) (hash-map->list cons table))

(define (r6rs-entries table)
  (call-with-values (lambda () (r6rs:hashtable-entries table))
    (lambda (keys values)
      (map cons (vector->list keys) (vector->list values)))))

(define-by-content hash-table? native-entries)
(define-table srfi-69:hash-table? srfi-69:hash-table->alist
  srfi-69:hash-table-size)
(define-table r6rs:hashtable? r6rs-entries r6rs:hashtable-size)

;;; Times and dates.

(define (nanoseconds time)
  (+ (* (time-second time) 1000000000) (time-nanosecond time)))

;; In TAI, which has a name for each leap second.  Durations and the times of
;; processes and threads are on scales of their own.
(define (time-moment time)
  (let ((type (time-type time)))
    (cond ((eq? type time-utc) (time-moment (time-utc->time-tai time)))
          ((eq? type time-monotonic)
           (time-moment (time-monotonic->time-tai time)))
          (else (cons type (nanoseconds time))))))

(define (date-moment date) (time-moment (date->time-tai date)))

;; Not by `compare', which a program may have changed for numbers.
(define (compare-moments a b)
  (cond ((not (eq? (car a) (car b)))
         (if (string<? (symbol->string (car a)) (symbol->string (car b))) -1 1))
        ((< (cdr a) (cdr b)) -1)
        ((> (cdr a) (cdr b)) 1)
        (else 0)))

(define-syntax-rule (define-by-moment predicate moment)
  (begin
    (define-equality (predicate x y)
      (zero? (compare-moments (moment x) (moment y))))
    (define-order (predicate x y) (compare-moments (moment x) (moment y)))
    (define-hash (predicate x) (equal-hash (moment x)))))

(define-by-moment time? time-moment)
(define-by-moment date? date-moment)
