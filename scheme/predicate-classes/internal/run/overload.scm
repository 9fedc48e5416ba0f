;;; Overloads at run time.  To the core, one is a class with one operation.

(define-module (predicate-classes internal run overload)
  #:use-module (predicate-classes internal run class)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes internal run dispatch)
  #:use-module (predicate-classes internal run errors)
  #:use-module (predicate-classes internal site)
  #:use-module (predicate-classes internal report text)
  #:autoload (predicate-classes internal report describe) (instance-head
                                                    instance-place
                                                    predicate-text
                                                    print-class)
  #:export (add-specialisation!
            class-of-either
            make-overload
            make-specialisation
            overload-class
            overload-operation
            overload?
            remove-declared-instance!
            resolve-overload
            top-level-overload))

(define <overload>
  (make-struct/no-tail <applicable-struct-vtable>
                       (make-struct-layout "pwpw")
                       (lambda (overload port)
                         (print-class (overload-class overload 'display)
                                      port))))

(define (overload? object)
  "Return true if OBJECT is an overload."
  (and (struct? object) (eq? (struct-vtable object) <overload>)))

(define (overload-operation overload who)
  "Return the operation of OVERLOAD, or raise wrong-type-arg from WHO."
  (unless (overload? overload)
    (refuse 'wrong-type-arg who "expected an overload, got ~S" overload))
  (struct-ref overload 1))

(define (overload-class overload who)
  "Return the class of OVERLOAD, or raise wrong-type-arg from WHO."
  (%operation-class (overload-operation overload who)))

(define (class-of-either object who)
  "Return OBJECT if it is a class, or the class of the overload OBJECT."
  (cond ((overload? object) (overload-class object who))
        ((predicate-class? object) object)
        (else (refuse 'wrong-type-arg who
                      "expected a class or an overload, got ~S" object))))

(define (make-overload name)
  "Return a new overload called NAME, with no specialisation."
  (let* ((operation (%make-overload name))
         (overload (make-struct/no-tail <overload>
                                        (overload-dispatcher operation)
                                        operation)))
    (set-procedure-property! overload 'name name)
    overload))

(define (top-level-overload variable name)
  "Return the overload in the current module's VARIABLE, a symbol, or else a new
one called NAME."
  (let ((value (top-level-value variable)))
    (if (overload? value) value (make-overload name))))

(define (make-specialisation overload site top-level? . predicates+procedure)
  "Return a specialisation of OVERLOAD for `add-specialisation!'.  Only one at
top level can replace another."
  (%make-instance (overload-class overload 'define/overload)
                  (if top-level? (site-in-current-module site) site)
                  '() predicates+procedure 'define/overload))

(define (instance-documentation instance)
  (site-documentation (%instance-site instance)))

(define (gather-documentation! overload class)
  (let ((strings (filter identity (map instance-documentation
                                       (visible-instances class #f)))))
    ;; `procedure-documentation' looks at the procedure inside.
    (set-procedure-property! (struct-ref overload 0) 'documentation
                             (and (pair? strings)
                                  (string-join (reverse strings) "\n\n")))))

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
      (gather-documentation! overload (%instance-class instance)))))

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
