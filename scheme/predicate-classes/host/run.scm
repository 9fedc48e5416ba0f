;;; The Scheme side of <predicate-classes.h>.

(define-module (predicate-classes host run)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel messages brief)
  #:use-module (predicate-classes kernel messages catch)
  #:use-module (predicate-classes kernel messages describe)
  #:use-module (predicate-classes kernel run declare)
  #:use-module (predicate-classes kernel run dispatch)
  #:use-module (predicate-classes kernel run site)
  #:use-module (predicate-classes overload run)
  #:use-module (predicate-classes types formers)
  #:autoload (oop goops) (allocate-instance
                          class-slots
                          slot-bound?
                          slot-definition-allocation
                          slot-definition-init-thunk
                          slot-definition-name
                          slot-set!)
  #:export (add-instance!
            add-to-overload!
            allocate-owned
            c-predicate
            c-procedure
            find
            live-operation
            member?
            remove-from!
            report-interruption
            run-callback
            slot-initialiser))

(define (check who expected valid? object)
  (unless (valid? object)
    (refuse 'wrong-type-arg who "expected ~A, got ~S" expected object)))

;;; Classes and instances.

(define (find module-text name-text)
  "Return the class or overload NAME-TEXT of the module MODULE-TEXT."
  (let* ((module-name (map string->symbol
                           (string-tokenize
                            (string-trim-both module-text (char-set #\( #\))))))
         (module (and (pair? module-name)
                      (resolve-module module-name #:ensure #f)))
         (interface (and module (module-public-interface module)))
         (name (string->symbol name-text))
         (home (and interface
                    (if (module-bound? interface name) interface module))))
    (unless home
      (refuse 'misc-error 'gpc_c_find "there is no module ~S" module-name))
    (unless (module-bound? home name)
      (refuse 'unbound-variable 'gpc_c_find "module ~S has no ~S" module-name
              name))
    ;; The name of a class is a macro, and only expanding it gives the class.
    (let* ((binding (module-ref home name))
           (value (if (macro? binding)
                      (catch-all
                       (lambda ()
                         (eval `(,(if (eq? home interface) '@ '@@) ,module-name
                                 ,name)
                               the-root-module))
                       (const #f))
                      binding)))
      (unless (or (predicate-class? value) (overload? value))
        (refuse 'wrong-type-arg 'gpc_c_find
                "~S in module ~S is no class or overload"
                name module-name))
      value)))

(define (live-operation class name-text)
  "Return a procedure that calls the operation NAME-TEXT of CLASS at top level."
  (check 'gpc_c_operation "a predicate class" predicate-class? class)
  (let ((name (string->symbol name-text)))
    (unless (memq name (%class-operation-names class))
      (refuse 'misc-error 'gpc_c_operation
              "class ~A has no operation ~S; its operations are ~S"
              (%class-name class) name (%class-operation-names class)))
    (let ((operation (%class-operation class name)))
      (named name
             (lambda arguments
               (apply call-operation operation #f arguments))))))

(define (named name procedure)
  (set-procedure-property! procedure 'name name)
  procedure)

(define (host-site who predicates methods)
  (check who "a list of predicates" list? predicates)
  (make-site #:methods methods
             #:texts (map (const #f) predicates)
             #:module 'C
             #:written (map predicate-text predicates)))

(define (method-alist? object)
  (and (list? object)
       (and-map (lambda (entry)
                  (and (pair? entry) (symbol? (car entry))
                       (procedure? (cdr entry))
                       (eq? entry (assq (car entry) object))))
                object)))

(define (add-instance! class predicates methods)
  "Declare an instance of CLASS whose METHODS are ordinary procedures."
  (define who 'gpc_add_instance_x)
  (check who "an alist from distinct symbols to procedures" method-alist?
         methods)
  (let ((site (host-site who predicates (map car methods))))
    (check-variable-count who class (length predicates))
    (declare-instances!
     #f (list (%make-instance class site '()
                              (append predicates
                                      (map (lambda (method)
                                             (lambda (scope . arguments)
                                               (apply (cdr method) arguments)))
                                           methods))
                              who)))))

(define (add-to-overload! overload predicates procedure)
  "Add PROCEDURE to OVERLOAD, for arguments of PREDICATES."
  (define who 'gpc_add_specialisation_x)
  (let ((site (host-site who predicates '(call))))
    (add-specialisation! overload
                         (%make-instance (overload-class overload who) site '()
                                         (append predicates (list procedure))
                                         who))))

(define (remove-from! class-or-overload predicates)
  "Remove the instance or specialisation for PREDICATES; say if there was one."
  (check 'gpc_remove_instance_x "a list of predicates" list? predicates)
  (apply remove-declared-instance! class-or-overload #f predicates))

(define (member? class values)
  "Return whether CLASS accepts the list VALUES at top level."
  (check 'gpc_instance_of_p "a list of values" list? values)
  (apply class-member? #f class values))

;;; C types and functions.

(define (allocate-owned class)
  "Return an object of the foreign-object type CLASS that has its finalizer."
  (allocate-instance class '()))

(define (slot-initialiser class)
  "Return a procedure that fills the slots of a fresh object of CLASS, other
than the pointer, or #f if it has none.  One with no initial value gets #f."
  (define (initialiser slot)
    (let ((name (slot-definition-name slot))
          (thunk (slot-definition-init-thunk slot)))
      (cond (thunk (lambda (object) (slot-set! object name (thunk))))
            ((own? slot) (lambda (object)
                           (unless (slot-bound? object name)
                             (slot-set! object name #f))))
            (else noop))))
  (define (own? slot)
    (eq? (slot-definition-allocation slot) #:instance))
  (let* ((slots (filter (lambda (slot)
                          (not (memq (slot-definition-allocation slot)
                                     '(#:class #:each-subclass))))
                        (class-slots class)))
         (pointer (or-map (lambda (slot) (and (own? slot) slot)) slots))
         (initialisers (map initialiser (delq pointer slots))))
    (and (pair? initialisers)
         (lambda (object)
           (for-each (lambda (initialise) (initialise object)) initialisers)))))

(define (c-procedure function name)
  "Return a procedure called NAME that calls the C FUNCTION."
  (named name (lambda arguments (%call-c-function function arguments))))

(define (c-predicate function name object-type)
  "Return a predicate called NAME that calls the C FUNCTION on a value that
fits.  With an OBJECT-TYPE, it is known to accept nothing else."
  (let ((test (named name
                     (lambda (value)
                       (and (%fits-c-function? function value)
                            (not (memv (%call-c-function function (list value))
                                       '(#f 0))))))))
    (if object-type
        (make-type 'all-of (symbol->string name) object-type test)
        test)))

;;; Function pointers.

(define (call-error message)
  (make-exception-from-throw 'misc-error (list #f message '() #f)))

(define (escape-error)
  (call-error
   "a procedure that C called through a function pointer tried to escape"))

(define (failure-of thunk)
  ;; Call THUNK, and return #f or a list of its exception.  This always returns.
  (let ((tag (make-prompt-tag))
        (leaving? #f))
    (define (leave failure)
      (set! leaving? #t)
      (abort-to-prompt tag failure))
    (call-with-prompt tag
      (lambda ()
        (dynamic-wind
          noop
          (lambda ()
            (with-exception-handler
              (lambda (exception) (leave (list exception)))
              (lambda () (thunk) (leave #f))
              #:unwind? #t))
          ;; A continuation barrier does not stop an abort to an outer prompt.
          (lambda () (unless leaving? (leave (list (escape-error)))))))
      (lambda (continuation failure) failure))))

(define (run-callback procedure invocation)
  "Call PROCEDURE for the call from C that INVOCATION stands for, and the host's
handler if that fails."
  (define (call)
    (call-with-values
        (lambda () (apply procedure (%invocation-arguments invocation)))
      (lambda* (#:optional (value *unspecified*) . more)
        (%invocation-return! invocation value))))
  ;; Around the host's handler too: what it raises must stop at the barrier
  ;; that C has set up.
  (call-with-own-handlers
   (lambda ()
     (let ((failure (failure-of call)))
       (when failure (%invocation-fail! invocation (car failure)))))))

(define (report-interruption invocation)
  "Tell the host's handler that the call INVOCATION ended without a result."
  (%invocation-fail!
   invocation (call-error "a call through a function pointer was interrupted")))
