;;; `define-class' and `let-class'.

(define-module (predicate-classes internal syntax class)
  #:use-module (predicate-classes internal probe)
  #:use-module (predicate-classes internal report text)
  #:use-module (predicate-classes internal syntax call)
  #:use-module (predicate-classes internal syntax class-form)
  #:use-module (predicate-classes internal syntax info)
  #:use-module (predicate-classes internal syntax meaning)
  #:use-module (predicate-classes internal syntax names)
  #:use-module (predicate-classes internal syntax place)
  #:use-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal syntax suspend)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module ((srfi srfi-1) #:select (append-map count filter-map list-index))
  #:export (expand-define-class
            expand-let-class))

;;; Operations.

(define (parameters-of spec)
  ;; A name for each position, distinct, and as near as can be to the user's.
  (let ((names (syntax->datum (spec-positions spec))))
    (map (lambda (name number)
           (if (or (eq? name '_) (memq name (cdr (memq name names))))
               (string->symbol (text "~a~a" (if (eq? name '_) 'x name) number))
               name))
         names (iota (length names) 1))))

(define (probed-position variables)
  ;; The only marked position, if a probe can serve the operation; else #f.
  (and (<= (length variables) 4)        ;SHORTCUT_ARGUMENTS in the core
       (= (count identity variables) 1)
       (list-index identity variables)))

(define (spec->operation spec class variable)
  (let* ((name (class-form-name class))
         (id (spec-id spec))
         (late? (class-form-late? class))
         (variables (map (lambda (position)
                           (variable-index position
                                           (class-form-variables class)))
                         (spec-positions spec))))
    (make-operation-info (spec-name spec)
                         (length variables)
                         (not (spec-default spec))
                         (or (spec-documentation spec)
                             (text "~a, an operation of class ~a."
                                   (syntax->datum (cons id
                                                        (spec-positions spec)))
                                   (syntax->datum name)))
                         variable
                         (hidden-identifier name name id)
                         (hidden-identifier name name 'value id)
                         (and late? id)
                         (assq-ref (class-form-trailing class) (spec-name spec))
                         (parameters-of spec)
                         variables
                         ;; Old callers keep theirs if the count changes.
                         (and (not late?) (probed-position variables)
                              (hidden-identifier name name 'call id
                                                 (length variables))))))

(define (default-maker class spec operation operations)
  (define name (syntax->datum (class-form-name class)))
  #`(let-syntax #,(if (class-form-late? class)
                      '()
                      (map shadow-operation
                           (map spec-id (class-form-specs class))
                           operations))
      (lambda (instance)
        #,(suspend (car (spec-default spec))
                   (symbol-append (spec-name spec) '@ name '/default)
                   (text "the default of ~a in class ~a" (spec-name spec) name)
                   (list (operation-info-arity operation))
                   (lambda (caller parameters body)
                     (body-region caller (list (operation-info-class operation))
                                  (const body)
                                  #:operation operation
                                  #:instance #'instance))
                   #:trailing (operation-info-trailing operation)))))

(define (value-maker spec operation)
  (with-syntax ((id (spec-id spec))
                (variable (operation-info-variable operation))
                ((extra x ...)
                 (parameter-names (1+ (operation-info-arity operation)))))
    #`(let ((box ((abi make-variable) #f)))
        (lambda (scope)
          (let ((scope ((abi %operation-snapshot) scope variable)))
            (or ((abi %kept-value) box scope)
                ((abi %keep-value!)
                 box scope
                 (case-lambda
                   #,(operation-info-documentation operation)
                   ((x ...)
                    #((name . id))
                    #,(general-call #'variable #'scope #'(scope) #'(x ...)))
                   ((x ... extra)
                    #,(general-call #'variable #'scope #'(scope)
                                    #'(x ... extra)))
                   (arguments
                    ((abi apply) ((abi %choose/list) variable scope arguments)
                     scope arguments))))))))))

(define (probed-call operation probe scope arguments)
  (let ((general (general-call (operation-info-variable operation) scope
                               (list scope) arguments))
        (position (probed-position (operation-info-variables operation))))
    (if position
        #`(call-probed #,probe #,scope #,(list-ref arguments position)
                       (#f #,@arguments) #,general)
        general)))

(define (prober operation probe)
  (with-syntax (((x ...) (parameter-names (operation-info-arity operation))))
    #`(lambda (scope x ...)
        #((name . #,(datum->syntax #'here (operation-info-name operation))))
        #,(probed-call operation probe #'scope #'(x ...)))))

(define (late-procedure spec operation probe)
  (with-syntax (((x ...) (map (lambda (position name)
                                ;; So that (op x1 _) gets two parameters.
                                (if (eq? name (syntax->datum position))
                                    position
                                    (datum->syntax #'here name)))
                              (spec-positions spec)
                              (operation-info-parameters operation))))
    #`(case-lambda
        #,(operation-info-documentation operation)
        ((x ...)
         ;; For editors, which see no names in an interpreted procedure.
         #((arglist (x ...) () () #f #f))
         #,(probed-call operation probe #f #'(x ...)))
        ((x ... . more)
         (let ((arguments ((abi cons*) x ... more)))
           ((abi apply)
            ((abi %choose/list) #,(operation-info-variable operation) #f
             arguments)
            #f arguments))))))

(define (operation-definitions tag class spec operation)
  (let* ((name (class-form-name class))
         (id (spec-id spec))
         (variable (operation-info-variable operation))
         (value (operation-info-value operation))
         (arity (operation-info-arity operation))
         (position (probed-position (operation-info-variables operation)))
         (probe (hidden-identifier name name 'probe id arity)))
    (define (definition id expression)
      (if id #`((define-apart #,tag define #,id #,expression)) '()))
    (append
     (definition variable
       #`((abi %class-operation) #,(operation-info-class operation) '#,id))
     (definition (and position probe)
       #`((abi %operation-probe) #,variable #,arity #,position))
     (if (class-form-late? class)
         (append (definition id (late-procedure spec operation probe))
                 (definition value
                   #`((abi const)
                      ((abi note-late-operation!) #,variable #,id #f))))
         (append (definition (operation-info-prober operation)
                   (prober operation probe))
                 (definition value (value-maker spec operation)))))))

;; Programs that the first release compiled expect these names in the context of
;; the operation, and so not renamed where only the class is a macro's own.
(define (first-release-aliases unit class operations)
  (define (alias id) #`((abi define!) '#,id #,id))
  (if (and (top-level-unit? unit) (introduced? (class-form-name class)))
      (map (lambda (spec operation)
             (if (introduced? (spec-id spec))
                 #'(begin)
                 #`(begin #,(alias (operation-info-variable operation))
                          #,(alias (operation-info-value operation)))))
           (class-form-specs class) operations)
      '()))

;;; Classes.

(define (class-expression unit class variable operations)
  (define (operation-list spec operation)
    #`((abi list) '#,(spec-id spec)
       #,(and (spec-default spec)
              (default-maker class spec operation operations))
       #,@(operation-info-variables operation)))
  #`((abi define-class!)
     #,(and (top-level-unit? unit)
            (deferred (lambda ()
                        #`((abi top-level-value)
                           #,(constant (global-name variable))))))
     '#,(class-form-name class) '#,(class-form-variables class)
     #,(class-form-ranked? class)
     ((abi list) #,@(class-form-supers class))
     #,(constant (class-form-minimal class))
     ((abi list) #,@(map operation-list (class-form-specs class) operations))
     #,(class-form-documentation class)
     #,(class-form-late? class)
     #,(class-form-partial? class)))

(define (class-macro class variable operations)
  #`((abi class-transformer)
     (syntax #,variable) #,(length (class-form-variables class))
     #,(constant (class-form-minimal class))
     ((abi list) #,@(map operation-binding operations))
     #,(or (class-form-documentation class)
           (text "A predicate class with the operations ~a."
                 (map spec-name (class-form-specs class))))
     #,(class-form-late? class)))

(define (class-definition form class unit)
  (check-syntax unit form #f "a class cannot be defined within an expression; \
use let-class there")
  (let* ((name (class-form-name class))
         (specs (class-form-specs class))
         (ids (map spec-id specs))
         (tag (name-tag name form (or-map (lambda (id)
                                            (and (not (introduced? id)) id))
                                          ids)))
         (variable (hidden-identifier name 'class name))
         (operations (map (lambda (spec) (spec->operation spec class variable))
                          specs))
         (macros (if (class-form-late? class) '() ids))
         (meanings (if (class-form-late? class) '() operations))
         (names (names-to-undo unit (cons name ids)))
         (rebindings (map-in-order (lambda (id operation)
                                     (rebind-operation unit id operation form
                                                       tag))
                                   macros meanings))
         (mark (reach-operations macros meanings))
         (expression (class-expression unit class variable operations)))
    #`(begin
        (define-apart #,tag define #,variable
          #,(undoable names (as-expression mark expression)))
        #,@(append-map (lambda (spec operation)
                         (operation-definitions tag class spec operation))
                       specs operations)
        #,@(first-release-aliases unit class operations)
        (define-apart #,tag define-syntax #,name
          #,(class-macro class variable operations))
        #,@rebindings
        #,(deferred
            (lambda ()
              (reserve-variables
               (cons variable (append (map operation-info-variable operations)
                                      (map operation-info-value operations)
                                      (filter-map operation-info-prober
                                                  operations))))
              (explain-early-use unit macros #t))))))

(define (expand-class form clause)
  (let ((class (parse-class form clause)))
    (with-unit (lambda (unit) (class-definition form class unit)))))

(define (meant-for-goops? name)
  (or (string-prefix? "<" (symbol->string (syntax->datum name)))
      (or-map (lambda (interface) (equal? (module-name interface) '(oop goops)))
              (module-uses (current-module)))))

(define (expand-define-class form)
  "Expand FORM, a use of `define-class'."
  (syntax-case form ()
    ((_ name (super ...) slot ...)
     (and (identifier? #'name) (meant-for-goops? #'name))
     #'((@ (oop goops) define-class) name (super ...) slot ...))
    ((_ . clause) (expand-class form #'clause))
    (_ (reject form #f "expected (define-class (Name variable ...) ...)"))))

(define (expand-let-class form)
  "Expand FORM, a use of `let-class'."
  (syntax-case form ()
    ((_ (clause ...) first rest ...)
     (let nest ((clauses #'(clause ...)) (body #'(let () first rest ...)))
       (syntax-case clauses ()
         (() body)
         ((clause . more)
          #`(let ()
              #,(deferred (lambda (clause) (expand-class form clause)) #'clause)
              #,(deferred nest #'more body))))))
    (_ (reject form #f "expected (let-class (((Name variable ...) \
operation ...) ...) body ...)"))))
