;;; Entries: procedures that test their arguments' types in line and call
;;; methods by name.
;;;
;;; An entry has rows, each with a test for every argument, a method and a flag.
;;; The rows are guesses from how predicates are written.  The core raises a
;;; flag only if the guess is right (dispatch/early.h), so a bad one only costs
;;; time.

(define-module (predicate-classes internal syntax entry)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (srfi srfi-1)
  #:export (entry-lambda
            first-flag
            flag-count
            flags-snapshot
            general-call
            predicate-rows))

(define (general-call operation scope hidden arguments)
  "Return a call that lets the core choose.  The method gets the list HIDDEN
before ARGUMENTS.  All of these are identifiers or constants."
  #`(#,(case (length arguments)
         ((1) #`((abi %choose-1) #,operation #,scope #,@arguments))
         ((2) #`((abi %choose-2) #,operation #,scope #,@arguments))
         ((3) #`((abi %choose-3) #,operation #,scope #,@arguments))
         ((4) #`((abi %choose-4) #,operation #,scope #,@arguments))
         ;; Up to DIRECT_LIMIT in dispatch/search.h.
         ((0 5 6 7) #`((abi %choose) #,operation #,scope #,@arguments))
         (else #`((abi %choose/list) #,operation #,scope
                  ((abi list) #,@arguments))))
     #,@hidden #,@arguments))

;;; Rows.

(define widest-row 4)                   ;ROW_WIDTH_LIMIT in tables/publish.h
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
  "Return lists of tests that calls may well pass if PREDICATES accept them.
There is a predicate or #f for each argument; one that is `eq?' to another is
taken to meet values of one type."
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

;;; Flags; see tables/publish.h.

(define (flags-snapshot flags)
  "Return an expression for the scope that FLAGS hold for, besides #f."
  #`((abi vector-ref) #,flags 0))

(define first-flag 1)

(define (flag-count tests)
  "Return how many slots the flag of a row with TESTS takes."
  (max 1 (count (lambda (test) (eq? test 'struct)) tests)))

(define (row-condition flags slot tests arguments)
  (define (value-test test x)
    (case test
      ((any) #t)
      ((exact-integer) #`((abi exact-integer?) #,x))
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

(define (entry-lambda name operation scope? count flags size rows)
  "Return an entry called NAME for calls of OPERATION with COUNT arguments,
after a scope if SCOPE?.  FLAGS names a vector of SIZE slots.  Each of ROWS is a
list of a method's identifier, its flag's slot and its tests."
  (let* ((arguments (generate-temporaries (iota count)))
         (scope (and scope? #'scope))
         (hidden (if scope? (list scope) '())))
    #`(lambda (#,@hidden #,@arguments)
        #((name . #,(datum->syntax #'here name)))
        (define (general) #,(general-call operation scope hidden arguments))
        ;; This check of the length spares all the others.
        ((abi vector-ref) #,flags #,(1- size))
        ;; If another thread declares just after this test, a call over the
        ;; snapshot may take the new instance.  That is as good as any order.
        (if (or ((abi not) #,scope)
                ((abi eq?) #,scope #,(flags-snapshot flags)))
            (cond #,@(map (lambda (row)
                            #`(#,(row-condition flags (cadr row) (cddr row)
                                                arguments)
                               (#,(car row) #,@hidden #,@arguments)))
                          rows)
                  (else (general)))
            (general)))))
