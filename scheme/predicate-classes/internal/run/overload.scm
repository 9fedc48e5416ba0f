;;; Overloads at run time.  To the core, one is a class with one operation.

(define-module (predicate-classes internal run overload)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes internal site)
  #:use-module (predicate-classes internal run class)
  #:use-module (predicate-classes internal run dispatch)
  #:use-module (predicate-classes internal run errors)
  #:autoload (predicate-classes internal report describe)
  (instance-head
   instance-place
   predicate-text
   print-class)
  #:autoload (predicate-classes internal report text) (refuse text)
  #:export (add-specialisation!
            checked-fallback
            class-of-either
            make-declared-overload
            make-overload
            make-specialisation
            offer-overload-entry!
            overload-class
            overload-home
            overload-operation
            overload?
            predicate-class-instances
            procedure-operation
            redeclare-overload!
            remove-declared-instance!
            resolve-overload
            set-overload-home!))

;; The fields are the procedure, its setter, the operation, the module that
;; defined it or #f, and the docstring of its declaration or #f.
(define (make-overload-type kind)
  (make-struct/no-tail kind (make-struct-layout "pwpwpwpwpw")
                       (lambda (overload port)
                         (print-class (overload-class overload 'display)
                                      port))))

(define <overload> (make-overload-type <applicable-struct-vtable>))

;; For one whose fallback is an accessor, so that `set!' goes on working.
(define <overload-with-setter>
  (make-overload-type <applicable-struct-with-setter-vtable>))

(define (overload-home overload)
  "Return the module at whose top level OVERLOAD was defined, or #f."
  (struct-ref overload 3))

(define (set-overload-home! overload module)
  "Note that OVERLOAD was defined at the top level of MODULE."
  (struct-set! overload 3 module))

(define (overload? object)
  "Return true if OBJECT is an overload."
  (and (struct? object)
       (or (eq? (struct-vtable object) <overload>)
           (eq? (struct-vtable object) <overload-with-setter>))))

(define (overload-operation overload who)
  "Return the operation of OVERLOAD, or raise wrong-type-arg from WHO."
  (unless (overload? overload)
    (refuse 'wrong-type-arg who "expected an overload, got ~S" overload))
  (struct-ref overload 2))

(define (overload-class overload who)
  "Return the class of OVERLOAD, or raise wrong-type-arg from WHO."
  (%operation-class (overload-operation overload who)))

(define (class-of-either object who)
  "Return OBJECT if it is a class, or the class of the overload OBJECT."
  (cond ((overload? object) (overload-class object who))
        ((predicate-class? object) object)
        (else (refuse 'wrong-type-arg who
                      "expected a class or an overload, got ~S" object))))

(define (predicate-class-instances class-or-overload)
  "Return the top-level instances of a class, or the specialisations of an
overload, newest first."
  (visible-instances (class-of-either class-or-overload
                                      'predicate-class-instances)
                     #f))

(define (procedure-operation procedure)
  "Return the operation of PROCEDURE, an overload or late operation; else #f."
  (if (overload? procedure)
      (struct-ref procedure 2)
      (late-operation procedure)))

(define* (make-overload name #:optional hides?)
  "Return a new overload called NAME, with no specialisation.  HIDES? says that
NAME meant another procedure until now."
  (let ((overload (make-declared-overload name #f #f)))
    (when hides?
      (set-procedure-property! overload 'hides-procedure? #t))
    overload))

(define (make-declared-overload name documentation fallback)
  "Return a new overload called NAME.  DOCUMENTATION and FALLBACK may be #f."
  (let* ((operation (%make-overload name fallback))
         (setter (and (procedure-with-setter? fallback) (setter fallback)))
         (overload (make-struct/no-tail (if setter
                                            <overload-with-setter>
                                            <overload>)
                                        (overload-dispatcher operation) setter
                                        operation #f documentation)))
    (%set-operation-procedure! operation overload)
    (set-procedure-property! overload 'name name)
    (when documentation
      (gather-documentation! overload))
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
           (falls-back-on? (%operation-fallback (struct-ref procedure 2))
                           overload))))

(define (redeclare-overload! overload documentation fallback)
  "Give OVERLOAD a new DOCUMENTATION and FALLBACK, which may be #f.  If that is
OVERLOAD itself, it keeps the one that it has."
  (unless (eq? fallback overload)
    (when (falls-back-on? fallback overload)
      (refuse 'misc-error 'declare-overload
              "~S falls back on ~S already, so a call would never end"
              fallback overload))
    (%set-fallback! (struct-ref overload 2) fallback))
  (struct-set! overload 4 documentation)
  (gather-documentation! overload))

(define (offer-overload-entry! operation procedure)
  "Make calls of the overload of OPERATION go to PROCEDURE, which binds them
early; unless the overload is another module's."
  (let ((overload (%operation-procedure operation)))
    (when (memq (overload-home overload) (list #f (current-module)))
      (set-procedure-property! overload 'has-entry? #t)
      (struct-set! overload 0 procedure)
      (gather-documentation! overload))))

;;; Specialisations.

(define (make-specialisation overload site top-level? . predicates+procedure)
  "Return a specialisation of OVERLOAD for `add-specialisation!'.  Only one at
top level can replace another."
  (%make-instance (overload-class overload 'define/overload)
                  (if top-level? (site-in-current-module site) site)
                  '() predicates+procedure 'define/overload))

(define (instance-documentation instance)
  (site-documentation (%instance-site instance)))

(define (gather-documentation! overload)
  (let ((strings (filter identity
                         (cons (struct-ref overload 4)
                               (map instance-documentation
                                    (reverse (predicate-class-instances
                                              overload)))))))
    ;; `procedure-documentation' looks at the procedure inside.
    (set-procedure-property! (struct-ref overload 0) 'documentation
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
  (set-procedure-property!
   overload 'arglist
   (apply widened (append parameters
                          (or (procedure-property overload 'arglist)
                              (list (car parameters) '() '() #f #f))))))

(define (origin instance)
  (let ((module (site-module (%instance-site instance))))
    (text "~a at ~a~a" (instance-head instance) (instance-place instance)
          (if module (text " in module ~a" (symbol->string module)) ""))))

(define (add-specialisation! overload instance)
  "Add INSTANCE to OVERLOAD, or raise an error if its signature is taken."
  (let ((replaced (%declare! #f instance)))
    (unless (list? replaced)
      (refuse 'misc-error 'define/overload
              "~A has the same signature as ~A; remove one, or narrow it"
              (origin instance) (origin replaced)))
    (when (or-map instance-documentation (cons instance replaced))
      (gather-documentation! overload))
    (and=> (site-parameters (%instance-site instance))
           (lambda (parameters) (widen-parameters! overload parameters)))))

(define (remove-declared-instance! class site . predicates)
  "Remove the top-level instance of CLASS, which may be an overload, for
PREDICATES, which were written at SITE or #f.  Return whether there was one."
  (%remove! (class-of-either class 'remove-instance!) predicates
            (site-in-current-module (or site (make-site #:texts '())))))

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
