;;; The cost of doubles and around methods.

(define-module (test-suite bench override)
  #:use-module (test-suite bench measure)
  #:export (rows))

(define (declarations sort class name)
  (append (case sort
            ((class) `((define-class (,class a) (,name a))))
            ((late) `((define-class (,class a) #:binding late (,name a))))
            (else '()))
          (map (lambda (predicate)
                 (if (eq? sort 'overload)
                     `(define/overload (,name (x ,predicate)) 1)
                     `(define-instance (,class ,predicate) ((,name x) 1))))
               '(p? q? string? number?))))

(define* (to-ordinary sort prepare #:optional (types 4))
  ;; PREPARE returns a procedure that runs a thunk.  Only `ours' is changed.
  (let* ((module (make-workspace '(predicate-classes)
                                 '(predicate-classes overload)
                                 '(predicate-classes override)
                                 '(predicate-classes types)))
         (samples (apply compiled module
                         '(define-record-type <p> (p) p?)
                         '(define-record-type <q> (q) q?)
                         `(,@(declarations sort 'Ours 'ours)
                           ,@(declarations sort 'Peer 'peer)
                           (vector (p) (q) "a" 1))))
         (arguments (map (lambda (index) (vector-ref samples index))
                         (mixed types)))
         (run (compiled module prepare))
         (ours (call-loop module '(ours x) arguments)))
    (compare-calls (lambda (rounds) (run (lambda () (ours rounds))))
                   (call-loop module '(peer x) arguments))))

(define (under . bindings)
  `(lambda (thunk) (parameterize-instances ,bindings (thunk))))

(define around
  '(begin (define-around pass (ours x) (next-instance x))
          (lambda (thunk) (thunk))))

;; Twenty calls, so that the first, which fills the caches, counts too.
(define (nested-doubles)
  (define nest
    (compiled (make-workspace '(predicate-classes)
                              '(predicate-classes override))
              '(define-class (Depth a) (depth a))
              '(define-instance (Depth number?) ((depth x) 0))
              '(define (nest count measure)
                 (let enter ((left count))
                   (if (zero? left)
                       (measure (lambda ()
                                  (do ((i 0 (1+ i))) ((= i 20))
                                    (unless (= (depth 1) count)
                                      (error "a double was passed by")))))
                       (parameterize-instances
                           (((Depth number?)
                             ((depth x) (1+ (next-instance x)))))
                         (enter (1- left))))))
              'nest))
  (growth 1000 (lambda (count) (nest count seconds))))

(define (after-many-doubles count)
  (define module
    (make-workspace '(predicate-classes) '(predicate-classes override)))
  (define (calls doubled?)
    (call-loop module '(x)
               (let ((callers (map (lambda (_) (make-caller doubled?))
                                   (iota count))))
                 (map (lambda (index) (list-ref callers index))
                      (mixed count)))))
  (define make-caller
    (compiled module
              '(lambda (doubled?)
                 (define-class (Part a) (part a))
                 (define-instance (Part char?) ((part x) 1))
                 (when doubled?
                   (parameterize-instances (((Part char?) ((part x) 0)))
                     (part #\a)))
                 (lambda () (part #\a)))))
  (compare-calls (calls #t) (calls #f)))

(define (rows)
  "Return the rows about doubles and around methods."
  (list (row "a call that a double takes, to an ordinary one"
          (to-ordinary 'class (under '((Ours anything?) ((ours x) 1)))))
        (row "  the same on one record type"
          (to-ordinary 'class (under '((Ours p?) ((ours x) 1))) 1))
        (row "  the same with an unknown predicate"
          (to-ordinary 'class (under '((Ours (lambda (x) x)) ((ours x) 1)))))
        (row "  the same for an overload"
          (to-ordinary 'overload (under '((ours x) 1))))
        (row "a call that passes a double by"
          (to-ordinary 'class (under '((Ours char?) ((ours x) 0)))))
        (row "a call after the doubles have gone"
          (to-ordinary 'class
                       `(begin (,(under '((Ours char?) ((ours x) 0))) noop)
                               (lambda (thunk) (thunk)))))
        (row "  the same over 64 classes that have all had doubles"
          (within 1.5 (after-many-doubles 64)))
        (row "calls through 1,000 nested doubles, to 100"
          (within 18 (nested-doubles)))
        (row "a call through an around method, to an ordinary one"
          (to-ordinary 'class around))
        (row "  the same on one record type" (to-ordinary 'class around 1))
        (row "  the same for a late class" (to-ordinary 'late around))
        (row "  the same for an overload" (to-ordinary 'overload around))))
