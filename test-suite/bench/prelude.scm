;;; The standard classes, each beside what a program would do without them.

(define-module (test-suite bench prelude)
  #:use-module (test-suite bench measure)
  #:export (rows))

(define tables '((srfi srfi-69) #:prefix table:))

;; Two lists of equal records that share nothing.
(define books
  '((define-record-type <book> (book author year shelf) book?
      (author book-author) (year book-year) (shelf book-shelf))
    (define (catalogue)
      (define state (seed->random-state 7))
      (map-in-order (lambda (serial)
                      (let* ((author (number->string (random 4000 state) 36))
                             (year (+ 1900 (random 120 state))))
                        (book author year (list 'hall serial))))
                    (iota 20000)))
    (define originals (catalogue))
    (define copies (catalogue))))

(define (on-books ours peer)
  (compare-programs
   (whole-program `((predicate-classes prelude) ,tables)
                  `(,@books (derive-instances <book> Eq Ord Hash))
                  ours)
   (whole-program (list tables) books peer)))

(define (comparing same?)
  `(map (lambda (_) (,same? originals copies)) (iota 5)))

(define (looking-up same? hash)
  `(let ((table (table:make-hash-table ,same? ,hash)))
     (for-each (lambda (book)
                 (table:hash-table-set! table book (book-year book)))
               originals)
     (map (lambda (book) (table:hash-table-ref table book)) copies)))

(define earlier?
  '(lambda (one other)
     (cond ((not (string=? (book-author one) (book-author other)))
            (string<? (book-author one) (book-author other)))
           ((not (= (book-year one) (book-year other)))
            (< (book-year one) (book-year other)))
           (else (< (cadr (book-shelf one)) (cadr (book-shelf other)))))))

(define integers
  '((define numbers
      (let ((state (seed->random-state 1)))
        (map (lambda (_) (random 1000000 state)) (iota 100000))))))

;; By an `equal?' table, in the same order as `group-by'.
(define group-by-hand
  '(define (group-by f xs)
     (let ((table (make-hash-table)))
       (let loop ((xs xs) (groups '()))
         (if (null? xs)
             (map (lambda (group) (cons (car group) (reverse (cdr group))))
                  (reverse groups))
             (let ((group (hash-create-handle! table (f (car xs)) '())))
               (set-cdr! group (cons (car xs) (cdr group)))
               (loop (cdr xs)
                     (if (null? (cddr group)) (cons group groups) groups))))))))

(define (grouping definitions work)
  (compare-programs
   (whole-program '((predicate-classes collections)) definitions work)
   (whole-program '() (cons group-by-hand definitions) work)))

(define (grouping-in-parts count size)
  (whole-program '((predicate-classes collections))
                 `((define parts (make-list ,count (iota ,size))))
                 '(apply + (map (lambda (part)
                                  (length (group-by (lambda (n) (ash n -2))
                                                    part)))
                                parts))))

;; As a program of its own, so that neither side sees a promotion.
(define (sorting-integers . imports)
  (lambda ()
    (in-new-guile `(use-modules (predicate-classes prelude) ,@imports)
                  (car integers)
                  '(define start (get-internal-real-time))
                  '(sorted numbers)
                  '(write (/ (- (get-internal-real-time) start) 1.0
                             internal-time-units-per-second)))))

(define (deriving count)
  (define derive
    (compiled (make-workspace '(predicate-classes) '(predicate-classes prelude))
              '(lambda (types)
                 (for-each (lambda (type) (derive-instances type Eq)) types)
                 (for-each (lambda (type) (remove-instance! Eq type)) types))))
  (growth count
          (lambda (count)
            (let ((types (map (lambda (_) (make-record-type 'type '()))
                              (iota count))))
              (seconds (lambda () (derive types)))))))

(define (rows)
  "Return the rows about the prelude."
  (list (row "== on derived records, to equal?"
          (within 2.4 (on-books (comparing '==) (comparing 'equal?))))
        (row "a table keyed by derived records, to equal? and hash"
          (within 2.7 (on-books (looking-up '== 'hash-of)
                                (looking-up 'equal? 'table:hash))))
        (row "sorted on derived records, to a hand-written order"
          (on-books '(map book-shelf (sorted originals))
                    `(map book-shelf (stable-sort originals ,earlier?))))
        (row "sorted on 100,000 integers, to sort with <"
          (compare-programs (whole-program '((predicate-classes prelude))
                                           integers '(sorted numbers))
                            (whole-program '() integers '(sort numbers <))))
        (row "sorted with math imported, to without"
          (compare-seconds (sorting-integers '(predicate-classes math))
                           (sorting-integers)))
        (row "deriving for 4,000 types, to 400"
          (within 18 (deriving 4000)))
        (row "group-by on strings, to an equal? table"
          (grouping books '(map length (group-by book-author originals))))
        (row "group-by on integers, to an equal? table"
          (grouping integers '(group-by (lambda (n) (modulo n 1000)) numbers)))
        (row "group-by on lists, to an equal? table"
          (grouping integers
                    '(group-by (lambda (n) (list (modulo n 31) (modulo n 37)))
                               numbers)))
        (row "group-by on 200,000 elements, to ten times 20,000"
          (compare-programs (grouping-in-parts 1 200000)
                            (grouping-in-parts 10 20000)))))
