;;; The cost of a call.

(define-module (test-suite bench calls)
  #:use-module (ice-9 threads)
  #:use-module (srfi srfi-1)
  #:use-module (test-suite bench measure)
  #:export (bench-calls))

(define (workspace)
  (make-workspace '(predicate-classes) '(predicate-classes overload)
                  '(oop goops)
                  '(srfi srfi-9) '(test-suite bench paper)))

(define (numbered prefix index)
  (symbol-append prefix (string->symbol (number->string index))))

(define (for-each-type module count make-form)
  (compiled module `(begin ,@(map make-form (iota count)))))

(define (define-types module count)
  ;; Return procedures that make a record and a GOOPS object of the nth type.
  (for-each (lambda (i)
              (eval `(define-record-type ,(numbered 'type
                                                    i) (,(numbered 'make i))
                       ,(numbered 'is i))
                    module)
              (eval `(define-class ,(numbered 'class i) ()) module))
            (iota count))
  (values (lambda (i) (eval `(,(numbered 'make i)) module))
          (lambda (i) (eval `(make ,(numbered 'class i)) module))))

(define-syntax-rule (with-types (module record object) count body ...)
  (let ((module (workspace)))
    (call-with-values (lambda () (define-types module count))
      (lambda (record object) body ...))))

(define (define-peer module count)
  (for-each-type module count
                 (lambda (i)
                   `(define-method (peer (x ,(numbered 'class i))) ,i))))

(define (define-kind module count)
  (compiled module '(define-class (Kind a) (kind a)))
  (for-each-type module count
                 (lambda (i)
                   `(define-instance (Kind ,(numbered 'is i)) ((kind x) ,i)))))

(define (compare name target ours peer)
  (apply report name (append (nanoseconds-per-call ours peer) (list target))))

(define (bench-records count target)
  (with-types (module record object) count
    (define-kind module count)
    (define-peer module count)
    (let* ((indices (mixed count))
           (records (map record indices))
           (methods (compiled module
                              `(vector ,@(map (lambda (i) `(lambda (x) ,i))
                                              (iota count)))))
           (times (nanoseconds-per-call
                   (call-loop module '(kind x) records)
                   (call-loop module '(peer x) (map object indices))
                   (call-loop module '(y x) records
                              (map (lambda (i) (vector-ref methods i)) indices))
                   (call-loop module
                              `(cond ,@(map (lambda (i)
                                              `((,(numbered 'is i) x) ,i))
                                            (iota count)))
                              records))))
      (for-each (lambda (name peer target)
                  (report name (car times) peer target))
                (list (format #f "~a record type~a, to GOOPS" count
                              (if (= count 1) "" "s"))
                      "  to the floor: the method already in hand"
                      "  to a hand-written cond")
                (cdr times)
                (list target #f #f)))))

(define (bench-built-ins)
  (let ((module (workspace))
        (types '((exact-integer? <integer> 1) (string? <string> "s")
                 (symbol? <symbol> s) (char? <char> #\c) (pair? <pair> (1))
                 (vector? <vector> #(1)) (boolean? <boolean> #t)
                 (keyword? <keyword> #:k))))
    (compiled module '(define-class (Kind a) (kind a)))
    (for-each (lambda (type i)
                (compiled module
                          `(define-instance (Kind ,(first type)) ((kind x) ,i))
                          `(define-method (peer (x ,(second type))) ,i)))
              types (iota 8))
    (let ((arguments (map (lambda (i) (third (list-ref types i))) (mixed 8))))
      (compare "8 built-in types, to GOOPS" 0.55
               (call-loop module '(kind x) arguments)
               (call-loop module '(peer x) arguments)))))

(define (bench-two-arguments)
  (with-types (module record object) 4
    (compiled module '(define-class (Meet a b) (meet a b)))
    (for-each-type module 16
                   (lambda (n)
                     (let ((i (quotient n 4)) (j (remainder n 4)))
                       `(begin
                          (define-instance (Meet ,(numbered 'is i)
                                                 ,(numbered 'is j))
                            ((meet x y) ,n))
                          (define-method (peer (x ,(numbered 'class i))
                                               (y ,(numbered 'class j)))
                            ,n)))))
    (let ((xs (mixed 4)) (ys (mixed 4)))
      (compare "4 x 4 types on two arguments, to GOOPS" 0.4
               (call-loop module '(meet x y) (map record xs) (map record ys))
               (call-loop module '(peer x y) (map object xs)
                          (map object ys))))))

(define (bench-overload)
  (with-types (module record object) 16
    (for-each-type module 16
                   (lambda (i)
                     `(define/overload (kind (x ,(numbered 'is i))) ,i)))
    (define-peer module 16)
    (let ((indices (mixed 16)))
      (compare "overload on 16 record types, to GOOPS" 0.5
               (call-loop module '(kind x) (map record indices))
               (call-loop module '(peer x) (map object indices))))))

(define (bench-tree)
  ;; Each argument is a tree of seven nodes; the time is for all seven.
  (let ((module (workspace)))
    (compiled module
              '(define-record-type <leaf> (leaf value) leaf? (value leaf-value))
              '(define-record-type <fork> (fork left right) fork?
                 (left fork-left) (right fork-right))
              '(define-class (Tree a) (total a))
              '(define-instance (Tree leaf?) ((total x) (leaf-value x)))
              '(define-instance (Tree fork?)
                 ((total x) (+ (total (fork-left x)) (total (fork-right x)))))
              '(define-class <tip> () (value #:init-keyword #:value))
              '(define-class <node> ()
                 (left #:init-keyword #:left) (right #:init-keyword #:right))
              ;; By index, which is as fast as a record's accessor.
              '(define-method (peer (x <tip>)) (struct-ref x 0))
              '(define-method (peer (x <node>))
                 (+ (peer (struct-ref x 0)) (peer (struct-ref x 1)))))
    (let* ((shapes (map (lambda (i)
                          (list-ref '((1 2 3 . 4) ((1 . 2) 3 . 4)
                                      (((1 . 2) . 3) . 4)
                                      (1 (2 . 3) . 4) ((1 2 . 3) . 4))
                                    i))
                        (mixed 5)))
           (trees (lambda (leaf fork)
                    (map (compiled module
                                   `(lambda (shape)
                                      (let grow ((x shape))
                                        (if (pair? x) ,fork ,leaf))))
                         shapes))))
      (compare "walking a tree of 7 nodes, to GOOPS" #f
               (call-loop module '(total x)
                          (trees '(leaf x)
                                 '(fork (grow (car x)) (grow (cdr x)))))
               (call-loop module '(peer x)
                          (trees '(make <tip> #:value x)
                                 '(make <node> #:left (grow (car x))
                                        #:right (grow (cdr x)))))))))

(define (bench-against-paper)
  (let ((module (workspace))
        (arguments (mixed 8)))
    (define (row name target ours peer)
      (compare name target
               (call-loop module ours arguments)
               (call-loop module peer arguments)))
    (compiled module '(define-class (Kind a) (kind a)) '(define table '()))
    (for-each-type module 8
                   (lambda (i)
                     `(let ((is? (lambda (x) (eqv? x ,i))))
                        (define-instance (Kind is?) ((kind x) ,i))
                        (set! table (paper-extend table is? (lambda (x) ,i))))))
    (row "8 unknown predicates, to the paper" 0.6
         '(kind x) '((paper-dispatcher table) x))
    (for-each (lambda (name target predicate)
                (row name target
                     `(let-instance (((Kind ,predicate) ((kind n) (1+ n))))
                        (kind x))
                     `((paper-dispatcher
                        (paper-extend table ,predicate (lambda (n) (1+ n))))
                       x)))
              '("enter a let-instance and call once, to the paper"
                "  the same with an unknown predicate")
              '(0.7 #f)
              '(integer? (lambda (n) (< n 8))))
    (row "  the same with a method that captures a variable" #f
         '(let-instance (((Kind integer?) ((kind n) (+ n y)))) (kind x))
         '((paper-dispatcher (paper-extend table integer? (lambda (n) (+ n y))))
           x))
    (compiled module
              '(define-qualified (twice x) (Kind) (+ (kind x) (kind x)))
              '(define (paper-twice table)
                 (lambda (x)
                   (+ ((paper-dispatcher table) x)
                      ((paper-dispatcher table) x))))
              '(define ours
                 (let-instance (((Kind integer?) ((kind n) (1+ n))))
                   (lambda (x) (twice x))))
              '(define peer
                 (let ((table (paper-extend table integer?
                                            (lambda (n) (1+ n)))))
                   (lambda (x) ((paper-twice table) x)))))
    (row "qualified function under a let-instance, to the paper" #f
         '(ours x) '(peer x))))

(define (bench-threads)
  (with-types (module record object) 16
    (define-kind module 16)
    (let ((loop (call-loop module '(kind x) (map record (mixed 16)))))
      (compare "16 record types: each of two threads, to one alone" #f
               (lambda (rounds)
                 (let ((other (call-with-new-thread (lambda () (loop rounds)))))
                   (loop rounds)
                   (join-thread other)))
               loop))))

(define (bench-calls)
  "Print the rows about calls."
  (heading "nanoseconds per call")
  (for-each bench-records '(1 4 16 256) '(0.8 0.9 0.45 0.045))
  (bench-built-ins)
  (bench-two-arguments)
  (bench-overload)
  (bench-tree)
  (bench-against-paper)
  (bench-threads))
