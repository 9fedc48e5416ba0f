;;; Overloads at run time.  To the core, one is a class with one operation.

(define-module (predicate-classes overload run)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel run declare)
  #:use-module (predicate-classes kernel run errors)
  #:use-module (predicate-classes kernel run site)
  #:use-module (predicate-classes overload dispatch)
  #:autoload (predicate-classes kernel messages brief) (refuse)
  #:autoload (predicate-classes kernel messages describe) (predicate-text)
  #:autoload (predicate-classes overload messages)
  (hiding-advice refuse-signature)
  #:autoload (predicate-classes types generic) (generic-instance)
  #:export (add-specialisation! add-specialisations! checked-fallback
            make-declared-overload make-generic-specialisation make-overload
            make-specialisation overload-class overload-home overload-operation
            overload? redeclare-overload! resolve-overload set-overload-home!))

(define (overload? object)
  "Return true if OBJECT is an overload."
  (and=> (procedure-operation object)
         (lambda (operation)
           (not (%class-variable-count (%operation-class operation))))))

(define (overload-operation overload who)
  "Return the operation of OVERLOAD, or raise wrong-type-arg from WHO."
  (unless (overload? overload)
    (refuse 'wrong-type-arg who "expected an overload, got ~S" overload))
  (procedure-operation overload))

;; By overload: the module that defined it, and the docstring of its declaration.
(define homes (make-doubly-weak-hash-table))
(define declared-documentation (make-weak-key-hash-table))

(define (overload-home overload)
  "Return the module at whose top level OVERLOAD was defined, or #f."
  (hashq-ref homes overload))

(define (set-overload-home! overload module)
  "Note that OVERLOAD was defined at the top level of MODULE."
  (hashq-set! homes overload module))

(define (overload-class overload who)
  "Return the class of OVERLOAD, or raise wrong-type-arg from WHO."
  (%operation-class (overload-operation overload who)))

(define* (make-overload name #:optional hides?)
  "Return a new overload called NAME, with no specialisation.  HIDES? says that
NAME meant another procedure until now."
  (let ((overload (make-declared-overload name #f #f)))
    (when hides?
      (set-procedure-property! overload 'advice
                               (lambda () (hiding-advice overload))))
    overload))

(define (make-declared-overload name documentation fallback)
  "Return a new overload called NAME.  DOCUMENTATION and FALLBACK may be #f."
  (let* ((operation (%make-overload name fallback))
         (dispatcher (overload-dispatcher operation))
         (overload (if (procedure-with-setter? fallback)
                       (make-procedure-with-setter dispatcher (setter fallback))
                       dispatcher)))
    (note-procedure! operation overload)
    (set-procedure-property! dispatcher 'name name)
    (set-procedure-property! overload 'name name)
    (when documentation
      (document! overload documentation))
    overload))

(define (checked-fallback fallback)
  "Return FALLBACK, or raise an error if it is no procedure."
  (unless (procedure? fallback)
    (refuse 'wrong-type-arg 'declare-overload
            "#:fallback needs a procedure, got ~S" fallback))
  fallback)

(define (falls-back-on? procedure overload)
  (or (eq? procedure overload)
      (and (overload? procedure)
           (falls-back-on? (%operation-fallback (procedure-operation procedure))
                           overload))))

(define (redeclare-overload! overload documentation fallback)
  "Give OVERLOAD a new DOCUMENTATION and FALLBACK, which may be #f.  If that is
OVERLOAD itself, it keeps the one that it has."
  (unless (eq? fallback overload)
    (when (falls-back-on? fallback overload)
      (refuse 'misc-error 'declare-overload
              "~S falls back on ~S already, so a call would never end"
              fallback overload))
    (%set-fallback! (procedure-operation overload) fallback))
  (document! overload documentation))

(define (document! overload documentation)
  (hashq-set! declared-documentation overload documentation)
  (gather-documentation! overload))

;;; Specialisations.

(define (make-specialisation overload site top-level? . predicates+procedure)
  "Return a specialisation of OVERLOAD for `add-specialisation!'.  Only one at
top level can replace another."
  (%make-instance (overload-class overload 'define/overload)
                  (if top-level? (site-in-current-module site) site)
                  '() predicates+procedure 'define/overload))

(define (make-generic-specialisation overload site top-level? predicates
                                     make-methods)
  "Like `make-generic-instance', for OVERLOAD."
  (generic-instance 'define/overload (overload-class overload 'define/overload)
                    site top-level? '() predicates make-methods))

(define (instance-documentation instance)
  (site-documentation (%instance-site instance)))

(define (gather-documentation! overload)
  (let ((strings (filter identity
                         (cons (hashq-ref declared-documentation overload)
                               (map instance-documentation
                                    (reverse (predicate-class-instances
                                              overload)))))))
    ;; `procedure-documentation' looks at the procedure inside.
    (set-procedure-property! (if (procedure-with-setter? overload)
                                 (procedure overload)
                                 overload)
                             'documentation
                             (and (pair? strings)
                                  (string-join strings "\n\n")))))

;; Editors read one parameter list from this property, so it has to cover all
;; the specialisations: what only some of them take is optional.
(define (widen-parameters! overload parameters)
  (define (widened required optional keywords rest
                   old-required old-optional old-keywords other-keys? old-rest)
    (let* ((new (append required optional))
           (old (append old-required old-optional))
           (names (if (> (length new) (length old)) new old))
           (count (min (length required) (length old-required))))
      (list (list-head names count) (list-tail names count)
            (append old-keywords
                    (filter (lambda (keyword) (not (memq keyword old-keywords)))
                            keywords))
            #f (or old-rest rest))))
  (let ((old (procedure-property overload 'arglist)))
    (set-procedure-property!
     overload 'arglist
     (apply widened
            (append parameters
                    ;; The interpreter leaves counts there, in place of names.
                    (if (and old (list? (car old)))
                        old
                        (list (car parameters) '() '() #f #f)))))))

(define (add-specialisations! overload instances)
  "Add INSTANCES to OVERLOAD, or none if the signature of one is taken."
  (let ((replaced (%declare! #f instances)))
    (when (vector? replaced)
      (refuse-signature (vector-ref replaced 0) (vector-ref replaced 1)))
    (when (or-map instance-documentation (append instances replaced))
      (gather-documentation! overload))
    (for-each (lambda (instance)
                (let ((site (%instance-site instance)))
                  (when (and (site-module site) (site-parameters site))
                    (widen-parameters! overload (site-parameters site)))))
              instances)))

(define (add-specialisation! overload instance)
  "Add INSTANCE to OVERLOAD, or raise an error if its signature is taken."
  (add-specialisations! overload (list instance)))

(define (resolve-overload overload . predicates)
  "Return the specialisation of OVERLOAD that is best for arguments which are
only known to be of PREDICATES, as a bare procedure."
  (let* ((operation (overload-operation overload 'resolve-overload))
         (class (%operation-class operation))
         (outcome (%resolve operation predicates)))
    (or (car outcome)
        (let ((shown (map predicate-text predicates)))
          (if (symbol? (cdr outcome))
              (raise-no-instance (%class-name class) predicates
                                 (visible-instances class #f)
                                 #:class class #:shown shown)
              (raise-ambiguous-dispatch operation predicates (cdr outcome)
                                        #:shown shown))))))
