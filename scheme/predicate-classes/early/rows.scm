;;; Rows: the cases of an entry (entry.scm).  Each has a test in line for
;;; every argument, a method and a flag.
;;;
;;; Rows are guesses from how predicates are written.  The core raises a flag
;;; only if the guess is right (dispatch/early.h), so a bad one only costs time.

(define-module (predicate-classes early rows)
  #:use-module (predicate-classes kernel syntax tools)
  #:use-module (srfi srfi-1)
  #:export (first-flag flag-count flags-snapshot ordered-rows row-condition))

(define widest-row 4)                   ;ROW_WIDTH_LIMIT in dispatch/early.c
(define most-rows-of-a-method 6)

(define (same-procedure? id name)
  (free-identifier=? id (datum->syntax #'here name)))

(define tests-of-predicates
  '((exact-integer? exact-integer) (integer? exact-integer)
    (rational? exact-integer) (real? exact-integer) (number? exact-integer)
    (char? char) (null? empty) (list? empty) (boolean? true false) (pair? pair)
    (symbol? symbol) (keyword? keyword) (string? string) (vector? vector)))

(define (predicate-tests predicate)
  ;; PREDICATE is #f where there is none.
  (syntax-case predicate ()
    (#f '(any))
    (id (identifier? #'id)
        (cond ((find (lambda (entry) (same-procedure? #'id (car entry)))
                     tests-of-predicates)
               => cdr)
              ((eq? (syntax->datum #'id) 'anything?) '(any))
              (else '(struct))))
    ((former part ...) (eq? (syntax->datum #'former) 'any-of)
     (lset-difference eq? (append-map predicate-tests #'(part ...))
                      '(struct any)))
    (_ '())))

(define (predicate-rows predicates)
  ;; Lists of tests that calls may well pass if PREDICATES accept them.  One that
  ;; is `eq?' to another is taken to meet values of one type.
  (define (rows predicates chosen)
    (cond ((null? predicates) '(()))
          (else
           (append-map
            (lambda (test)
              (map (lambda (row) (cons test row))
                   (rows (cdr predicates)
                         (acons (car predicates) test chosen))))
            (cond ((assq (car predicates) chosen) => (compose list cdr))
                  (else (predicate-tests (car predicates))))))))
  (let ((rows (if (<= 1 (length predicates) widest-row)
                  (rows predicates '())
                  '())))
    (cond ((> (length rows) most-rows-of-a-method) '())
          ;; What takes anything is mostly the last resort of other instances,
          ;; so it only gets the common types that have none.
          ((and (equal? rows (list (map (const 'any) predicates)))
                (any identity predicates))
           (map (lambda (test)
                  (map (lambda (predicate) (if predicate test 'any))
                       predicates))
                '(symbol empty string exact-integer char)))
          (else rows))))

(define (ordered-rows methods predicates-of)
  "Return pairs of one of METHODS and a list of tests, in the order to try them.
PREDICATES-OF returns a predicate or #f for each argument of a method."
  (define (catch-all? method)
    (every (lambda (predicate)
             (or (not predicate) (eq? (syntax->datum predicate) 'anything?)))
           (predicates-of method)))
  (define (rows-of method)
    (map (lambda (tests) (cons method tests))
         (predicate-rows (predicates-of method))))
  (let* ((special (append-map rows-of (remove catch-all? methods)))
         (rows (append special
                       (remove (lambda (row)
                                 (member (cdr row) (map cdr special)))
                               (append-map rows-of
                                           (filter catch-all? methods))))))
    ;; Where there are pairs, there are more of them than of anything else.
    (call-with-values
        (lambda () (partition (lambda (row) (memq 'pair (cdr row))) rows))
      append)))

;;; Flags.

(define (flags-snapshot flags)
  "Return an expression for the scope that FLAGS hold for, besides #f."
  #`((abi vector-ref) #,flags 0))

(define first-flag 1)

(define (flag-count tests)
  "Return how many slots the flag of a row with TESTS takes."
  (max 1 (count (lambda (test) (eq? test 'struct)) tests)))

(define (row-condition flags veil slot tests arguments)
  "Return an expression for whether ARGUMENTS pass TESTS, and the flag at SLOT of
FLAGS is up.  VEIL is a variable that is #f, which the compiler cannot know."
  (define (value-test test x)
    (case test
      ((any) #t)
      ;; Where Guile's compiler knows that x is an exact integer, it makes a
      ;; shift of (quotient x 2), which rounds negatives down.
      ((exact-integer) #`((abi exact-integer?) (or #,veil #,x)))
      ((char) #`((abi char?) #,x))
      ((empty) #`((abi eq?) #,x '()))
      ((true) #`((abi eq?) #,x #t))
      ((false) #`((abi eq?) #,x #f))
      ((pair) #`((abi pair?) #,x))
      ((symbol) #`((abi symbol?) #,x))
      ((keyword) #`((abi keyword?) #,x))
      ((string) #`((abi string?) #,x))
      ((vector) #`((abi vector?) #,x))))
  (let loop ((rest tests) (arguments arguments) (next slot) (conditions '()))
    (cond ((null? rest)
           #`(and #,@(reverse conditions)
                  #,(or (> next slot) #`((abi vector-ref) #,flags #,slot))))
          ((eq? (car rest) 'struct)
           (loop (cdr rest) (cdr arguments) (1+ next)
                 (cons #`(and ((abi struct?) #,(car arguments))
                              ((abi eq?) ((abi struct-vtable) #,(car arguments))
                                   ((abi vector-ref) #,flags #,next)))
                       conditions)))
          (else (loop (cdr rest) (cdr arguments) next
                      (cons (value-test (car rest) (car arguments))
                            conditions))))))
