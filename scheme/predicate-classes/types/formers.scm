;;; Types built from other types.  Each is a test, written here because it may
;;; run users' predicates, and a description, which is the core's.

(define-module (predicate-classes types formers)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel run errors)
  #:use-module (predicate-classes kernel run known)
  #:use-module (predicate-classes types known)
  #:autoload (predicate-classes kernel messages brief) (brief lazy-text refuse)
  #:autoload (predicate-classes kernel messages describe) (predicate-text)
  #:autoload (predicate-classes kernel text) (clip join text)
  #:export (accepts? anything? declare-subtype! make-recursive-type make-type
            raise-no-clause subtype? type-former walker-of))

;;; A walker tests a value as a predicate does, and also takes a trail.  By that
;;; a recursive type notices that it has come round a cycle.

(define (walker-of predicate type)
  "Return a walker for PREDICATE, whose description is TYPE."
  (or (type-predicate-walker predicate)
      (let ((test (type-test type)))
        (lambda (value trail) (test value)))))

(define (walker->test walker)
  (lambda (value) (and (walker value 0) #t)))

(define (any-walker . parts)
  (lambda (value trail)
    (let loop ((parts parts))
      (and (pair? parts) (or ((car parts) value trail) (loop (cdr parts)))))))

(define (all-walker . parts)
  (lambda (value trail)
    (let loop ((parts parts))
      (or (null? parts) (and ((car parts) value trail) (loop (cdr parts)))))))

(define (none-walker . parts)
  (let ((any (apply any-walker parts)))
    (lambda (value trail) (not (any value trail)))))

(define (pair-walker first rest)
  (lambda (value trail)
    (and (pair? value) (first (car value) trail) (rest (cdr value) trail))))

(define (tuple-walker . parts)
  (lambda (value trail)
    (let loop ((parts parts) (value value))
      (if (null? parts)
          (null? value)
          (and (pair? value)
               ((car parts) (car value) trail)
               (loop (cdr parts) (cdr value)))))))

;; Asking `list?' first would take the whole length to refuse any list.  SLOW
;; goes at half the pace, so on a ring TAIL catches up with it.
(define (list-walker element)
  (lambda (value trail)
    (let loop ((tail value) (slow value) (step? #f))
      (if (pair? tail)
          (let ((slow (if (and step? (pair? slow)) (cdr slow) slow)))
            (and (element (car tail) trail)
                 (not (eq? (cdr tail) slow))
                 (loop (cdr tail) slow (not step?))))
          (null? tail)))))

(define (vector-walker element)
  (lambda (value trail)
    (and (vector? value)
         (let loop ((index 0))
           (or (= index (vector-length value))
               (and (element (vector-ref value index) trail)
                    (loop (1+ index))))))))

;; Near the root the trail is only the depth, so shallow data costs no
;; allocation.  Deeper, it is a table of what is being tested for which types.
(define untracked-depth 12)

(define (walk-guarded self body value trail)
  (cond ((not (or (pair? value) (vector? value))) (body value trail))
        ((exact-integer? trail)
         (body value
               (if (< trail untracked-depth) (1+ trail) (make-hash-table))))
        (else
         (let* ((entry (hashq-create-handle! trail value '()))
                (under-way (cdr entry)))
           (and (not (memq self under-way))
                (begin
                  (set-cdr! entry (cons self under-way))
                  (let ((result (body value trail)))
                    (set-cdr! entry under-way)
                    result)))))))

;;; Types.

(define anything?
  (make-type-predicate (lambda (value) "Return #t, whatever VALUE is." #t)
                       %anything-type "anything?"))

(define (make-literal-type form values)
  (let ((test (if (< (length values) 16)
                  (lambda (value) (and (memv value values) #t))
                  (let ((table (make-hash-table)))
                    (for-each (lambda (value) (hashv-set! table value #t))
                              values)
                    (lambda (value) (hashv-ref table value #f))))))
    (make-type-predicate test (%literal-type values test) form)))

(define (make-type name form . arguments)
  "Return the type that the former NAME makes of ARGUMENTS.  It prints as FORM."
  ;; One place in a program has one FORM, and mostly makes the same type again.
  (or (%recall form arguments)
      (%remember! form arguments (new-type name form arguments))))

(define (new-type name form arguments)
  (if (eq? name 'one-of)
      (make-literal-type form arguments)
      (let* ((types (map (lambda (part) (%describe-predicate part name))
                         arguments))
             (walker (apply (case name
                              ((any-of) any-walker)
                              ((all-of) all-walker)
                              ((none-of) none-walker)
                              ((pair-of) pair-walker)
                              ((tuple-of) tuple-walker)
                              ((list-of) list-walker)
                              ((vector-of) vector-walker))
                            (map walker-of arguments types)))
             (test (walker->test walker)))
        (make-type-predicate test (%compose-type name test types) form
                             walker))))

(define (make-unwritten-type name . arguments)
  (define (form)
    (clip (text "(~a)"
                (join (cons name
                            (map (if (eq? name 'one-of) brief predicate-text)
                                 arguments))
                      " "))
          200))
  (or (%recall name arguments)
      (%remember! name arguments (new-type name (lazy-text form) arguments))))

(define-syntax-rule (formers (name . formals) ...)
  (list (cons 'name
              (let ((name (lambda formals (former-body name formals))))
                name))
        ...))

(define-syntax former-body
  (syntax-rules ()
    ((_ name (argument ...)) (make-unwritten-type 'name argument ...))
    ((_ name arguments) (apply make-unwritten-type 'name arguments))))

(define type-formers
  (formers (any-of . predicates) (all-of . predicates) (none-of . predicates)
           (one-of . values) (pair-of first rest) (tuple-of . predicates)
           (list-of element) (vector-of element)))

(define (type-former name)
  "Return the former NAME as a procedure."
  (assq-ref type-formers name))

(define (make-recursive-type form make-body)
  "Return the type that MAKE-BODY returns when it is given that very type."
  (define (body value trail)
    (refuse 'misc-error 'recursive-type
            "~A was applied to a value before it was complete" form))
  (define (walker value trail) (walk-guarded walker body value trail))
  (let* ((test (walker->test walker))
         (type (%recursive-type test))
         (self (make-type-predicate test type form walker))
         (predicate (make-body self)))
    (%tie-recursive-type! type predicate)
    (set! body
          (walker-of predicate (%describe-predicate predicate 'recursive-type)))
    self))

;;; Comparing and matching.

(define (subtype? sub super)
  "Return true if every value of SUB is provably one of SUPER."
  (%subtype? sub super))

(define (declare-subtype! sub super)
  "Declare that every value of SUB is one of SUPER."
  (case (%declare-subtype! sub super)
    ((cycle)
     (refuse 'misc-error 'declare-subtype!
             "this would close a cycle: ~A is already a subtype of ~A"
             (predicate-text super) (predicate-text sub)))
    ((disjoint)
     (refuse 'misc-error 'declare-subtype!
             "~A cannot be a subtype of ~A: no value is of both"
             (predicate-text sub) (predicate-text super)))))

(define (accepts? predicate value)
  "Return true if PREDICATE, which may be a type or class, accepts VALUE."
  (if (procedure? predicate)
      (predicate value)
      ((type-test (%describe-predicate predicate 'match-type)) value)))

(define (raise-no-clause value)
  "Raise no-instance for a `match-type' of VALUE."
  (raise-no-instance 'match-type (list value) '()))
