;;; A hash that agrees with `equal?' and reads all that it does.  Guile's own
;;; reads only the start, and tells a view or a literal from a new array.

(define-module (predicate-classes prelude equal-hash)
  #:use-module ((ice-9 threads) #:select (condition-variable? mutex? thread?))
  #:use-module ((ice-9 weak-vector) #:select (weak-vector?))
  #:use-module (predicate-classes prelude mix)
  #:use-module (predicate-classes prelude parts)
  #:use-module (rnrs bytevectors)
  #:use-module ((srfi srfi-1) #:select (any fold))
  #:use-module ((system syntax internal) #:select (syntax?))
  #:export (equal-hash))

(define-syntax-rule (goops name) (@ (oop goops) name))

;; What a method of `equal?' reads is unknown, but it is only asked about two
;; objects of one class.
(define (hash-object object)
  (define (may-equal-another? method)
    (let loop ((classes ((goops method-specializers) method)))
      (if (pair? classes)
          (and ((goops is-a?) object (car classes)) (loop (cdr classes)))
          (not (equal? ((goops slot-ref) method 'body) '(#f))))))
  (if (any may-equal-another?
           ((goops generic-function-methods)
            ((goops primitive-generic-generic) equal?)))
      (hash ((goops class-name) ((goops class-of) object)) hash-range)
      (hashq object hash-range)))

(define (hash-bytes bytes seed)
  (let loop ((index 0) (hash seed))
    (if (< index (bytevector-length bytes))
        (loop (1+ index) (mix hash (bytevector-u8-ref bytes index)))
        hash)))

(define (hash-array array hash-part)
  (define (hash-all hash-part seed elements)
    (fold (lambda (x hash) (mix hash (hash-part x))) seed elements))
  (let* ((type (if (eq? (array-type array) 'vu8) 'u8 (array-type array)))
         ;; Like `equal?', stop at a dimension that is empty.
         (seed (let loop ((shape (array-shape array))
                          (seed (hash type hash-range)))
                 (cond ((null? shape) seed)
                       ((> (caar shape) (cadar shape)) seed)
                       (else (loop (cdr shape) (mix (mix seed (caar shape))
                                                    (cadar shape))))))))
    (cond ((and (eq? type 'a) (= (array-rank array) 1))
           (hash (list->string (array->list array)) hash-range))
          ((not (eq? type 'u8))
           (hash-all hash-part seed (array-elements array)))
          ((bytevector? array) (hash-bytes array seed))
          (else (hash-all identity seed (array-elements array))))))

;; Guile's `hash' gives all the values of each of these types one hash.
(define (only-itself? x)
  (or (char-set? x) (promise? x) (hook? x) (regexp? x) (macro? x)
      (thread? x) (mutex? x) (condition-variable? x)))

(define (hash-whole x hash-part)
  (define (hash-parts seed)
    (fold (lambda (part hash) (mix hash (hash-part part))) seed (parts x)))
  (cond ((pair? x) (mix (hash-part (car x)) (hash-part (cdr x))))
        ((struct? x)
         (cond ((or (record-type? x) (module? x)) (hashq x hash-range))
               ((record? x)
                (hash-parts (hash (record-type-name (struct-vtable x))
                                  hash-range)))
               ((goops-instance? x) (hash-object x))
               (else (hash-parts (hashq (struct-vtable x) hash-range)))))
        ((array? x) (hash-array x hash-part))
        ((or (weak-vector? x) (syntax? x)) (hash-parts 8))
        ((only-itself? x) (hashq x hash-range))
        (else (hash x hash-range))))

(define-syntax-rule (hash-atom-or x otherwise)
  (cond ((pair? x) otherwise)
        ((or (string? x) (symbol? x) (char? x) (null? x)) (hash x hash-range))
        ((keyword? x) (mix 9 (hash (keyword->symbol x) hash-range)))
        ((number? x) (hash-number x))
        (else otherwise)))

;;; A record may hold a cycle, and `equal?' ends on one that both sides share.

(define (hash-if-small x)
  (let ((fuel 1000))
    (define (visit x)
      (hash-atom-or x (begin
                        (set! fuel (1- fuel))
                        (if (negative? fuel) 0 (hash-whole x visit)))))
    (let ((hash (visit x)))
      (and (not (negative? fuel)) hash))))

;; The same hash, reading what is shared only once.  A value that reaches a
;; cycle gets a node instead: a pair of the hash of its other parts, and the
;; nodes of those parts that reach one too.
(define (hash-or-node x)
  (let ((results (make-hash-table)))
    (define (enter x)
      (let ((node (list #f)))
        (define (hash-part part)
          (let ((result (visit part)))
            (cond ((pair? result) (set-cdr! node (cons result (cdr node))) 0)
                  (else result))))
        (hashq-set! results x node)
        (set-car! node (hash-whole x hash-part))
        (if (null? (cdr node)) (hashq-set! results x (car node)) node)))
    (define (visit x)
      (hash-atom-or x (or (hashq-ref results x) (enter x))))
    (visit x)))

;; Equal values may enter a cycle at different points, but they unroll into the
;; same infinite tree.  So hash the top of that, level by level.
(define (hash-unrolled node)
  (let loop ((level (list (list node))) (below '()) (fuel 1000) (hash 16))
    (cond ((zero? fuel) hash)
          ((null? level) (loop (reverse! below) '() fuel hash))
          ((null? (car level)) (loop (cdr level) below fuel hash))
          (else (let ((node (caar level)))
                  (loop (cons (cdar level) (cdr level)) (cons (cdr node) below)
                        (1- fuel) (mix hash (car node))))))))

(define (equal-hash x)
  "Return a hash of X that is the same for values which are `equal?'."
  (or (hash-if-small x)
      (let ((result (hash-or-node x)))
        (if (pair? result) (hash-unrolled result) result))))
