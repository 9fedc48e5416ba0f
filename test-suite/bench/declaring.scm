;;; How costs grow with the number of declarations.  At ten times as many, linear
;;; work gives a ratio of about 10, and quadratic work one of 100.

(define-module (test-suite bench declaring)
  #:use-module (test-suite bench measure)
  #:export (rows))

(define (new-types count)
  (map (lambda (_) (make-record-type 'type '())) (iota count)))

(define (declaring overlap)
  (define declare
    (compiled (make-workspace '(predicate-classes))
              `(lambda (types)
                 (let-class (((Kind a) #:overlap ,overlap (kind a)))
                   (for-each (lambda (type)
                               (define-instance (Kind type) ((kind x) type))
                               (kind ((record-constructor type))))
                             types)))))
  (define types (new-types 10000))
  (growth 10000 (lambda (count)
                  (let ((some (list-head types count)))
                    (seconds (lambda () (declare some)))))))

;; PARAMETERS makes a signature from the name of a record type and a number.
;; ARGUMENTS makes a call that fits it, from such a record and the number.
(define (specialising parameters arguments)
  (define (seconds-for count)
    (let ((module (make-workspace '(predicate-classes overload)
                                  '(predicate-classes types)))
          (types (new-types count)))
      (define (specialise type i)
        (module-define! module (numbered 'type i) type)
        (eval `(define/overload (kind ,@(parameters (numbered 'type i) i)) ,i)
              module))
      (define (call type i)
        (unless (eqv? i (apply (module-ref module 'kind)
                               (arguments ((record-constructor type)) i)))
          (error "the wrong specialisation was called" i)))
      (seconds (lambda ()
                 (for-each specialise types (iota count))
                 (for-each call types (iota count))))))
  (growth 4000 seconds-for))

(define (declaring-subtypes)
  (define declare
    (compiled (make-workspace '(predicate-classes types))
              '(lambda (count)
                 (map (lambda (i)
                        (let ((is? (lambda (x) (eqv? x i))))
                          (declare-subtype! is? integer?)
                          is?))
                      (iota count)))))
  (growth 4000 (lambda (count) (seconds (lambda () (declare count))))))

(define (calls-beside count)
  ;; In a process of its own, for GOOPS never lets a class go.
  (lambda ()
    (in-new-guile
     '(use-modules (oop goops) (predicate-classes) (predicate-classes overload)
                   (system base compile))
     '(define (new-class . _) (class () #:metaclass <redefinable-class>))
     '(define-class (Other a) (other a))
     `(for-each (lambda (class) (define-instance (Other class) (other -)))
                (map new-class (iota ,count)))
     '(define <one> (new-class))
     '(define/overload (kind (x <one>)) 1)
     '(define/overload (kind (x string?)) 2)
     '(define calls
        (compile '(lambda (x)
                    (let ((start (get-internal-real-time)))
                      (do ((i 0 (1+ i))) ((= i 100000)) (kind x) (kind "s"))
                      (- (get-internal-real-time) start)))
                 #:env (current-module)))
     '(write (/ (calls (make <one>)) 1.0 internal-time-units-per-second)))))

(define (rows)
  "Return the rows about declaring."
  (append
   (map (lambda (overlap)
          (row (format #f "declaring 10,000 instances, to 1,000: ~a" overlap)
            (declaring overlap)))
        '(newest most-specific))
   (list (row "4,000 specialisations, to 400: by the second argument"
           (specialising (lambda (type i) `((x port?) (y ,type)))
                         (lambda (record i)
                           (list (current-output-port) record))))
         (row "4,000 specialisations, to 400: on tagged lists"
           (specialising (lambda (type i)
                           `((x (pair-of (one-of ,i) anything?))))
                         (lambda (record i) `((,i)))))
         (row "4,000 specialisations, to 400: on lists of records"
           (specialising (lambda (type i) `((x (list-of ,type))))
                         (lambda (record i) `((,record)))))
         (row "declaring 4,000 subtypes, to 400" (declaring-subtypes))
         (row "calls beside 1,000 redefinable classes, to alone"
           (compare-seconds (calls-beside 1000) (calls-beside 0))))))
