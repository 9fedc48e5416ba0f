;;; All that the macros expand into.  Even `list' and `apply' are reached
;;; through this module, so that no other internal one has to keep its name.
;;;
;;; Guile does not recompile a program when a macro that it used changes.  So a
;;; name that has been used keeps its arguments and its meaning in every later
;;; release.  test-suite/kernel/compatibility.test lists them.

(define-module (predicate-classes internal abi)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel run declare)
  #:use-module (predicate-classes kernel run dispatch)
  #:use-module (predicate-classes kernel run errors)
  #:use-module (predicate-classes kernel run known)
  #:use-module (predicate-classes kernel run undo)
  #:use-module (predicate-classes kernel run bindings)
  #:autoload (predicate-classes kernel syntax operations)
  (expand-class-use expand-operation-use expand-qualified-use)
  #:autoload (predicate-classes internal former)
  (declare-instance! explain-early-use! group-parts join-group! make-group
   note-late-operation! offer-overload-entry! promote-instance)
  #:autoload (predicate-classes inspect explain)
  (explain-call explain-call-at explain-overload-call)
  #:autoload (predicate-classes overload dispatch) (call-next-specialisation)
  #:autoload (predicate-classes overload run)
  (add-specialisation! add-specialisations! checked-fallback
   make-declared-overload make-generic-specialisation make-overload
   make-specialisation overload-operation redeclare-overload! resolve-overload)
  #:autoload (predicate-classes overload top-level)
  (bind-overload! declared-overload former-procedure top-level-overload)
  #:autoload (predicate-classes override around)
  (add-around! add-unscoped-around! checked-operation remove-around!)
  #:autoload (predicate-classes override doubles)
  (call-with-doubles make-double overload-to-double)
  #:autoload (predicate-classes trailing run) (apply-trailing)
  #:autoload (predicate-classes types formers)
  (accepts? declare-subtype! make-recursive-type make-type raise-no-clause
   subtype? type-former)
  #:autoload (predicate-classes types generic)
  (bound-predicate make-generic-instance make-parametric-type make-type-variable
   note-final-methods note-parametric-type parametric-definition type-of
   type-variable-transformer))

;;; The macros that users' names are bound to.  A program makes them when it is
;;; loaded, and the code that expands their uses only comes with the first use.

(define (described transformer info documentation patterns)
  (set! (transformer-info transformer) info)
  ;; Editors show these, as they do the patterns of `syntax-rules'.
  (set-procedure-properties! transformer `((documentation . ,documentation)
                                           (patterns . ,patterns)))
  transformer)

(define* (class-transformer variable arity minimal operations documentation
                            #:optional late?)
  "Return the macro for the name of the class that VARIABLE holds."
  (let ((info (make-class-info variable arity minimal
                               (map syntax->list (syntax->list operations))
                               late?)))
    (described (lambda (form) (expand-class-use info form)) info documentation
               #f)))

(define (operation-transformer id changes)
  "Return the macro for the operation name ID, with CHANGES as its history."
  (let* ((history (map (lambda (change)
                         (cons (car change) (syntax->list (cdr change))))
                       changes))
         (name (make-shared-name id history #f)))
    (described (lambda (form) (expand-operation-use name form)) name
               (operation-documentation (cdar history))
               (list (operation-parameters (cdar history))))))

(define* (qualified-transformer procedure value documentation
                                #:optional region patterns)
  "Return the macro for a qualified function.  The identifier PROCEDURE takes a
scope and the arguments, and VALUE makes an ordinary procedure from a scope.
That is the scope of the call, or of REGION."
  (described (lambda (form) (expand-qualified-use procedure value region form))
             'qualified documentation patterns))
