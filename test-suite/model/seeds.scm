;;; Running a law on seeded random programs.
;;;
;;; MODEL_CASE=7 runs that seed alone, and MODEL_CASE='100 200' that range.
;;; MODEL_ROUNDS=10 runs ten times as many seeds as usual.

(define-module (test-suite model seeds)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module (test-suite harness)
  #:export (any-item
            chance?
            check-seeds
            numbered
            several
            shuffled
            some-items))

(define state (make-parameter #f))

(define (any-item items)
  "Return one of ITEMS."
  (pick (state) items))

(define (chance? odds)
  "Return true about once in ODDS calls."
  (zero? (random odds (state))))

(define (several least most make)
  "Return from LEAST to MOST results of the thunk MAKE."
  (map-in-order (lambda (_) (make))
                (iota (+ least (random (- most least -1) (state))))))

(define (some-items items)
  "Return about half of ITEMS, and at least one."
  (match (filter (lambda (_) (chance? 2)) items)
    (() (list (any-item items)))
    (some some)))

(define (shuffled items)
  "Return ITEMS in a random order."
  (map cdr (sort (map-in-order (lambda (item) (cons (random 1.0 (state)) item))
                               items)
                 (lambda (a b) (< (car a) (car b))))))

(define (numbered prefix index)
  "Return the symbol PREFIX, followed by INDEX."
  (symbol-append prefix (string->symbol (number->string index))))

(define (seeds-for mode counts)
  (define level (or (string->number mode) 0))
  (define rounds (string->number (or (getenv "MODEL_ROUNDS") "1")))
  (match (map string->number (string-tokenize (or (getenv "MODEL_CASE") "")))
    (() (iota (* rounds (list-ref counts level)) (* 10000 level)))
    ((seed) (list seed))
    ((from to) (iota (- to from -1) from))))

(define (check-seeds name counts run)
  "Call RUN with each of `program-modes', once for each seed.  COUNTS are the
numbers of seeds, interpreted and at each level.  RUN returns #f, or else a list
of what went wrong and the forms of the program."
  (define (check-seed mode seed)
    (check (format #f "~a, seed ~a (~a)" name seed mode) #f
           (match (parameterize ((state (seed->random-state seed)))
                    (run mode))
             (#f #f)
             ((fault . forms)
              (format #t ";;; The program of seed ~a:\n" seed)
              ;; Guile's `pretty-print' takes minutes on forms this deep.
              (for-each (lambda (form) (write form) (newline)) forms)
              fault))))
  (for-each (lambda (mode)
              (for-each (lambda (seed) (check-seed mode seed))
                        (seeds-for mode counts)))
            program-modes))
