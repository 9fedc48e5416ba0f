;;; The cost of a single call, on arguments whose types are mixed at random.

(define-module (test-suite bench calls)
  #:use-module (ice-9 threads)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:use-module (test-suite bench measure)
  #:use-module (test-suite bench paper)
  #:export (rows))

;;; Workspaces.  The operation is `kind', and GOOPS's generic is `peer'.

(define (is i) (numbered 'is i))
(define (class i) (numbered 'class i))

(define (workspace count)
  ;; It has COUNT record types, and as many GOOPS classes.
  (let ((module (make-workspace '(predicate-classes)
                                '(predicate-classes overload) '(oop goops))))
    (for-each (lambda (i)
                (eval `(define-record-type ,(numbered 'type i)
                         (,(numbered 'make i)) ,(is i))
                      module)
                (eval `(define-class ,(class i) ()) module))
              (iota count))
    module))

(define (made-by module make-form indices)
  (let ((makers (list->vector
                 (map (lambda (i) (eval `(lambda () ,(make-form i)) module))
                      (iota (1+ (reduce max 0 indices)))))))
    (map (lambda (i) ((vector-ref makers i))) indices)))

(define (records module indices)
  (made-by module (lambda (i) `(,(numbered 'make i))) indices))

(define (objects module indices)
  (made-by module (lambda (i) `(make ,(class i))) indices))

(define (define-each module count make-form)
  (compiled module `(begin ,@(map make-form (iota count)))))

(define (with-peer count)
  (let ((module (workspace count)))
    (define-each module count
      (lambda (i) `(define-method (peer (x ,(class i))) ,i)))
    module))

(define (add-class module count . options)
  (compiled module `(define-class (Kind a) ,@options (kind a)))
  (define-each module count
    (lambda (i) `(define-instance (Kind ,(is i)) ((kind x) ,i))))
  module)

(define (add-overload module count)
  (define-each module count
    (lambda (i) `(define/overload (kind (x ,(is i))) ,i)))
  module)

(define (kind-loop module count)
  (call-loop module '(kind x) (records module (mixed count))))

(define (peer-loop module count)
  (call-loop module '(peer x) (objects module (mixed count))))

;;; Records.

(define (floor-loop module count)
  (let ((methods (compiled module `(vector ,@(map (lambda (i) `(lambda (x) ,i))
                                                  (iota count))))))
    (call-loop module '(y x) (records module (mixed count))
               (map (cut vector-ref methods <>) (mixed count)))))

(define (cond-loop module count)
  (call-loop module `(cond ,@(map (lambda (i) `((,(is i) x) ,i)) (iota count)))
             (records module (mixed count))))

(define (record-rows count)
  (define module (delay (add-class (with-peer count) count)))
  (define ours (delay (kind-loop (force module) count)))
  (map (lambda (peer make-loop)
         (row (format #f "~a record type~a, to ~a" count
                      (if (= count 1) "" "s") peer)
           (compare-calls (force ours) (make-loop (force module) count))))
       '("GOOPS" "the method already in hand" "a hand-written cond")
       (list peer-loop floor-loop cond-loop)))

(define (overload-on-records)
  (let ((module (add-overload (with-peer 16) 16)))
    (compare-calls (kind-loop module 16) (peer-loop module 16))))

(define (late-class-on-records)
  (let ((module (add-class (with-peer 16) 16 #:binding 'late)))
    (compare-calls (kind-loop module 16) (peer-loop module 16))))

(define (two-threads)
  (let ((loop (kind-loop (add-class (workspace 16) 16) 16)))
    (compare-calls (lambda (rounds)
                     (let ((other (call-with-new-thread (cut loop rounds))))
                       (loop rounds)
                       (join-thread other)))
                   loop)))

;;; Several arguments.  There is a method for each of some tuples of types.

(define (all-tuples count arity)
  (if (zero? arity)
      '(())
      (append-map (lambda (tail) (map (cut cons <> tail) (iota count)))
                  (all-tuples count (1- arity)))))

(define (on-tuples tuples header define-one)
  (let* ((module (workspace (1+ (apply max (concatenate tuples)))))
         (count (length tuples))
         (arity (length (first tuples)))
         (variables (take '(x y z w) arity))
         (calls (map (cut list-ref tuples <>) (mixed count))))
    (define (typed n type) (zip variables (map type (list-ref tuples n))))
    (define (loop operator make)
      (apply call-loop module (cons operator variables)
             (map (lambda (place)
                    (make module (map (cut list-ref <> place) calls)))
                  (iota arity))))
    (compiled module header)
    (define-each module count (lambda (n) (define-one (typed n is) n)))
    (define-each module count
      (lambda (n) `(define-method (peer ,@(typed n class)) ,n)))
    (compare-calls (loop 'kind records) (loop 'peer objects))))

(define (two-arguments)
  (on-tuples (all-tuples 4 2) '(define-class (Kind a b) (kind a b))
             (lambda (parameters n)
               `(define-instance (Kind ,@(map second parameters))
                  ((kind x y) ,n)))))

(define (four-arguments tuples)
  (on-tuples tuples #t
             (lambda (parameters n) `(define/overload (kind ,@parameters) ,n))))

;;; Guile's own types.  Each is a predicate, a GOOPS class and a value.

(define (on-built-ins types header define-one)
  (let ((module (workspace 0))
        (samples (list->vector (map third types))))
    (compiled module header)
    (for-each (lambda (type i)
                (compiled module (define-one (first type) i)
                          `(define-method (peer (x ,(second type))) ,i)))
              types (iota (length types)))
    (let ((arguments (map (cut vector-ref samples <>) (mixed (length types)))))
      (compare-calls (call-loop module '(kind x) arguments)
                     (call-loop module '(peer x) arguments)))))

(define (built-in-predicates)
  (on-built-ins '((exact-integer? <integer> 1) (string? <string> "s")
                  (symbol? <symbol> s) (char? <char> #\c) (pair? <pair> (1))
                  (vector? <vector> #(1)) (boolean? <boolean> #t)
                  (keyword? <keyword> #:k))
                '(define-class (Kind a) (kind a))
                (lambda (predicate i)
                  `(define-instance (Kind ,predicate) ((kind x) ,i)))))

(define (built-in-classes)
  (on-built-ins `((<bytevector> <bytevector> #vu8(1))
                  (<port> <port> ,(open-input-string "")))
                #t
                (lambda (class i) `(define/overload (kind (x ,class)) ,i))))

(define (four-built-in-classes)
  (let ((module (workspace 0))
        (parameters '((x <string>) (y <number>) (z <number>) (w <string>)))
        (strings (map number->string (mixed 10))))
    (define (loop operator)
      (call-loop module `(,operator x y z w) strings (mixed 10) (mixed 100)
                 strings))
    (compiled module `(define/overload (kind ,@parameters) y)
              `(define-method (peer ,@parameters) y))
    (compare-calls (loop 'kind) (loop 'peer))))

;;; The rest.

(define (tagged-lists count)
  (let ((module (make-workspace '(ice-9 match) '(predicate-classes overload)
                                '(predicate-classes types)))
        (tag (cut numbered 'tag <>)))
    (define (loop operator)
      (call-loop module `(,operator x)
                 (map (lambda (i) (list (tag i) i)) (mixed count))))
    (define-each module count
      (lambda (i)
        `(define/overload (kind (x (pair-of (one-of ',(tag i)) anything?))) ,i)))
    (compiled module
              `(define (peer x)
                 (match x
                   ,@(map (lambda (i) `((',(tag i) . _) ,i)) (iota count)))))
    (compare-calls (loop 'kind) (loop 'peer))))

(define (walking-trees)
  ;; Each argument is a tree of seven nodes; the time is for all seven.
  (define module (workspace 0))
  (define shapes
    #((1 2 3 . 4) ((1 . 2) 3 . 4) (((1 . 2) . 3) . 4) (1 (2 . 3) . 4)
      ((1 2 . 3) . 4)))
  (define (trees leaf fork)
    (let ((grow (compiled module `(lambda (shape)
                                    (let grow ((x shape))
                                      (if (pair? x) ,fork ,leaf))))))
      (map (cute vector-ref (list->vector (map grow (vector->list shapes))) <>)
           (mixed (vector-length shapes)))))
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
  (compare-calls
   (call-loop module '(total x)
              (trees '(leaf x) '(fork (grow (car x)) (grow (cdr x)))))
   (call-loop module '(peer x)
              (trees '(make <tip> #:value x)
                     '(make <node> #:left (grow (car x))
                            #:right (grow (cdr x)))))))

(define (unknown-predicates)
  (let ((module (paper-workspace 8)))
    (compare-calls (call-loop module '(kind x) (mixed 8))
                   (call-loop module '((paper-dispatcher table) x) (mixed 8)))))

(define (rows)
  "Return the rows about single calls."
  (append
   (append-map record-rows '(1 4 16 256))
   (list (row "8 built-in types, to GOOPS" (built-in-predicates))
         (row "4 x 4 types on two arguments, to GOOPS" (two-arguments))
         (row "overload on 16 record types, to GOOPS" (overload-on-records))
         (row "overload of four arguments, 2 methods, to GOOPS"
           (four-arguments '((0 1 0 1) (1 0 1 0))))
         (row "overload of four arguments, 16 methods, to GOOPS"
           (four-arguments (all-tuples 2 4)))
         (row "overload on <bytevector> and <port>, to GOOPS"
           (built-in-classes))
         (row "overload on two <string>s and two <number>s, to GOOPS"
           (four-built-in-classes))
         (row "overload on lists with 64 tags, to match" (tagged-lists 64))
         (row "late class on 16 record types, to GOOPS"
           (late-class-on-records))
         (row "walking a tree of 7 nodes, to GOOPS" (walking-trees))
         (row "8 unknown predicates, to the paper" (unknown-predicates))
         (row "16 record types: each of two threads, to one alone"
           (two-threads)))))
