;;; The cost of type parameters.

(define-module (test-suite bench generic)
  #:use-module (test-suite bench measure)
  #:export (rows))

(define modules
  '((predicate-classes) (predicate-classes types) (predicate-classes overload)))

(define (asking predicate)
  (let ((module (apply make-workspace modules)))
    (compiled module
              '(define-class (Blank a) (blank))
              '(define-instance (Blank number?) ((blank) 1))
              '(define-instance (Blank (list-of t)) #:for-all (t) ((blank) 1))
              '(define-instance (Blank string?) ((blank) 0))
              '(define numbers? (list-of number?)))
    (compare-calls
     (call-loop module `(with-instance ((Blank ,predicate)) (blank)))
     (call-loop module
                `(let-instance (((Blank ,predicate) ((blank) 1))) (blank))))))

(define (decoding)
  (define texts
    '(define texts
       (map (lambda (n) (list (number->string n) (number->string (- n))))
            (iota 100000))))
  (compare-programs
   (whole-program
    modules
    `(,texts
      (define-class (Decode a) (decode _))
      (define-instance (Decode number?) (decode string->number))
      (define-instance (Decode (list-of t)) #:for-all (t)
        ((decode texts) (with-instance ((Decode t)) (map decode texts))))
      (define-instance (Decode (pair-of a b)) #:for-all (a b)
        ((decode two)
         (cons (with-instance ((Decode a)) (decode (car two)))
               (with-instance ((Decode b)) (decode (cadr two)))))))
    '(with-instance ((Decode (list-of (pair-of number? number?))))
       (decode texts)))
   (whole-program '() (list texts)
                  '(map (lambda (two)
                          (cons (string->number (car two))
                                (string->number (cadr two))))
                        texts))))

(define (demanding . samples)
  (let* ((module (apply make-workspace modules))
         (values (compiled module
                           '(define-record-type <p> (p) p?)
                           '(define-record-type <q> (q) q?)
                           '(define/overload (ours (a t) (b t)) #:for-all (t) 1)
                           '(define/overload (ours a (b char?)) 0)
                           '(define/overload (peer a b) 1)
                           '(define/overload (peer a (b char?)) 0)
                           `(vector ,@samples)))
         (arguments (map (lambda (index) (vector-ref values index))
                         (mixed (length samples)))))
    (compare-calls (call-loop module '(ours x y) arguments arguments)
                   (call-loop module '(peer x y) arguments arguments))))

(define (spelling type)
  (define (asking expression)
    (whole-program
     modules
     `((define-record-type <box> (box item) box? (item item))
       (define-parametric-type (box-of t)
         (all-of box? (lambda (b) (t (item b)))))
       (define-class (Blank a) (blank))
       (define-instance (Blank (list-of t)) #:for-all (t) ((blank) 1))
       (define-instance (Blank (box-of t)) #:for-all (t) ((blank) 2))
       (define saved ,type))
     `(do ((i 0 (1+ i))
           (sum 0 (+ sum (with-instance ((Blank ,expression)) (blank)))))
          ((= i 100000) sum))))
  (compare-programs (asking type) (asking 'saved)))

(define (matching)
  (define prepare
    (compiled (apply make-workspace modules)
              '(lambda (types)
                 (define-class (Tag a) (tag))
                 (for-each (lambda (type)
                             (define-instance (Tag (pair-of type t))
                               #:for-all (t) ((tag) type))
                             type)
                           types)
                 (lambda (type)
                   (unless (eq? type (with-instance ((Tag (pair-of type char?)))
                                       (tag)))
                     (error "the wrong pattern was chosen" type))))))
  (define types (map (lambda (_) (make-record-type 'type '())) (iota 1000)))
  (growth 1000 (lambda (count)
                 (let* ((some (list-head types count))
                        (ask (prepare some)))
                   (seconds (lambda () (for-each ask some)))))))

(define (walking-lists)
  (define walk
    (compiled (apply make-workspace modules)
              '(define/overload (zip-count (a t) (b t)) #:for-all (t) 0)
              '(define/overload (zip-count (a pair?) (b pair?))
                 (1+ (zip-count (cdr a) (cdr b))))
              'zip-count))
  (growth 20000 (lambda (count)
                  (let ((a (iota count)) (b (iota count)))
                    (seconds (lambda () (walk a b)))))))

(define (rows)
  "Return the rows about type parameters."
  (list (row "with-instance and one call, to let-instance" (asking 'number?))
        (row "  the same by a pattern" (asking 'numbers?))
        (row "with-instance of a type written out, to in a variable"
          (within 3 (spelling '(list-of number?))))
        (row "  the same for a parametric type"
          (within 3 (spelling '(box-of number?))))
        (row "matching each of 1,000 patterns, to 100"
          (within 18 (matching)))
        (row "decode 100,000 pairs by patterns, to hand-written" (decoding))
        (row "a call that demands one type, to one that does not"
          (demanding 1 "a" '(p) '(q)))
        (row "  the same on lists of three" (demanding ''(1 2 3)))
        (row "two lists of 20,000 beside that demand, to 2,000"
          (within 18 (walking-lists)))))
