;;; `define-class' and `let-class'.

(define-module (predicate-classes kernel syntax classes)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel run dispatch)
  #:use-module (predicate-classes kernel syntax names)
  #:use-module (predicate-classes kernel syntax operations)
  #:use-module (predicate-classes kernel syntax suspend)
  #:use-module (predicate-classes kernel syntax tools)
  #:use-module (predicate-classes kernel text)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-9)
  #:export (expand-define-class expand-let-class))

;;; Parsing.

(define-record-type <spec>
  (make-spec id positions documentation default)
  spec?
  (id spec-id)
  (positions spec-positions)
  (documentation spec-documentation)
  (default spec-default))               ;a list of its code, or #f

(define (parse-spec form spec)
  (define (parse signature default)
    (syntax-case signature ()
      ((id position ... string)
       (and (identifier? #'id) (string? (syntax->datum #'string)))
       (make-spec #'id #'(position ...) (syntax->datum #'string) default))
      ((id position ...) (identifier? #'id)
       (make-spec #'id #'(position ...) #f default))
      (_ (reject form signature "expected (operation position ...) or \
((operation position ...) default), got ~s" signature))))
  (let ((parsed (syntax-case spec ()
                  (((id . positions) default)
                   (parse #'(id . positions) (list (parse-code #'default))))
                  (_ (parse spec #f)))))
    (for-each (lambda (position)
                (check-syntax (identifier? position) form position "position \
~s of operation ~a is no class variable or _; a default is written ((~a \
position ...) expression)" position (spec-id parsed) (spec-id parsed)))
              (spec-positions parsed))
    (when (spec-default parsed)
      (warn-unless-callable (if (syntax-source spec) spec form)
                            (car (spec-default parsed))
                            (length (spec-positions parsed))
                            (text "the default of ~a"
                                  (syntax->datum (spec-id parsed)))))
    parsed))

(define (check-names form name variables ids)
  (for-each (lambda (id)
              (check-syntax (identifier? id) form id "expected a name for the \
class or a class variable, got ~s" id))
            (cons name variables))
  (check-syntax (pair? variables) form name
                "class ~a needs a variable, as in (~a a)" name name)
  (check-distinct form variables "class variable")
  (check-distinct form ids "operation"
                  (lambda (a b) (eq? (syntax->datum a) (syntax->datum b))))
  (check-distinct form (cons name ids) "name"))

(define (variable-index id variables)
  (and (identifier? id)
       (list-index (lambda (other) (bound-identifier=? id other)) variables)))

(define (parse-supers form name variables option)
  (define (index id)
    (check-syntax (variable-index id variables) form id
                  "~s is no variable of class ~a" id name))
  (define (parse super)
    (syntax-case super ()
      ((id argument ...)
       (let ((class (lookup-class form #'id))
             (count (length #'(argument ...))))
         (check-syntax (not (free-identifier=? #'id name)) form #'id
                       "class ~a cannot extend itself" name)
         (check-syntax (= count (class-arity class)) form super
                       "class ~a has ~a, not ~a" #'id
                       (plural (class-arity class) "variable") count)
         #`(,#,(class-variable class) #,@(map index #'(argument ...)))))
      (_ (reject form super "expected (Superclass variable ...), got ~s; write \
#:extends ((Superclass variable ...) ...)" super))))
  (map parse
       (check-syntax (syntax->list (or option '())) form option
                     "expected #:extends ((Superclass variable ...) ...)")))

(define (second-choice? form options keyword first second)
  (let ((option (or (assq-ref options keyword) first)))
    (check-syntax (memq (syntax->datum option) (list first second)) form option
                  "~s is ~s or ~s, not ~s" keyword first second option)
    (eq? (syntax->datum option) second)))

(define (parse-minimal form ids option)
  (syntax-case (or option '()) ()
    (((name ...) ...)
     (let ((stray (find (lambda (name)
                          (not (memq (syntax->datum name) (syntax->datum ids))))
                        #'(name ... ...))))
       (check-syntax (not stray) form stray
                     "~s in #:minimal is no operation of the class" stray)
       (syntax->datum #'((name ...) ...))))
    (_ (reject form option "expected #:minimal ((operation ...) ...)"))))

;;; Operations.

(define (probed-position variables)
  ;; The only marked position, if a probe can serve the operation; else #f.
  (and (<= (length variables) 4)        ;SHORTCUT_ARGUMENTS in the core
       (= (count identity variables) 1)
       (list-index identity variables)))

(define (parameters-for names)
  ;; A name for each position, distinct, and as near as can be to the user's.
  (map (lambda (name number)
         (if (or (eq? name '_) (memq name (cdr (memq name names))))
             (string->symbol (text "~a~a" (if (eq? name '_) 'x name) number))
             name))
       names (iota (length names) 1)))

(define (describe-operation spec name variables late? trailing)
  (let* ((id (spec-id spec))
         (positions (syntax->datum (spec-positions spec)))
         (marked (map (lambda (position) (variable-index position variables))
                      (spec-positions spec))))
    (make-operation-info
     (syntax->datum id) (length marked) (not (spec-default spec))
     (or (spec-documentation spec)
         (text "~a, an operation of class ~a."
               (cons (syntax->datum id) positions) (syntax->datum name)))
     (hidden-identifier name 'class name)
     (hidden-identifier name name id)
     (hidden-identifier name name 'value id)
     (and late? id)
     (assq-ref trailing (syntax->datum id))
     (parameters-for positions)
     marked
     ;; Old callers keep theirs if the count changes.
     (and (not late?) (probed-position marked)
          (hidden-identifier name name 'call id (length marked))))))

(define (warning-of-positions spec expression)
  ;; EXPRESSION is a default that is no `lambda', but may be meant as its body.
  (define (binding id)
    (define (warn use)
      (warn-about expression "~a is a position of ~a, and possibly unbound; a \
default is a procedure: write (lambda (parameter ...) ...)" id (spec-id spec))
      (syntax-case use () ((_ . arguments) #`(#,id . arguments)) (_ id)))
    (and (global-name id)
         (not (and=> (global-variable id) variable-bound?))
         #`(#,id '#,warn)))
  (deferred (lambda (expression)
              (let ((ids (delete-duplicates (spec-positions spec)
                                            bound-identifier=?)))
                #`(let-syntax #,(filter-map binding ids) #,expression)))
            expression))

(define (default-maker name spec operation)
  (define code (car (spec-default spec)))
  (define own (operation-name operation))
  (define (enter caller parameters body)
    (method-region caller (list (operation-class operation))
                   (if (code-clauses code)
                       body
                       (list (warning-of-positions spec (car body))))
                   operation #'instance))
  #`(lambda (instance)
      #,(suspend code (symbol-append own '@ name '/default)
                 (text "the default of ~a in class ~a" own name)
                 (list (operation-arity operation)) enter
                 (finisher operation))))

(define (operation-bindings name spec operation)
  ;; Lists of each variable that OPERATION needs and its expression.
  (define arity (operation-arity operation))
  (define position (probed-position (operation-variables operation)))
  (define probe (hidden-identifier name name 'probe (spec-id spec) arity))
  (define (parameter id name)           ;so that (op x1 _) gets two
    (if (eq? name (syntax->datum id)) id (datum->syntax #'here name)))
  (define (call scope arguments)
    (general-call (operation-variable operation) scope (list scope) arguments))
  (define (probed-call scope arguments)
    (if position
        #`(call-probed #,probe #,scope #,(list-ref arguments position)
                       (#f #,@arguments) #,(call scope arguments))
        (call scope arguments)))
  (with-syntax ((id (spec-id spec))
                (variable (operation-variable operation))
                (value (operation-value operation))
                (documentation (operation-documentation operation))
                ((x ...) (map parameter (spec-positions spec)
                              (operation-parameters operation))))
    #`((variable ((abi %class-operation) #,(operation-class operation) 'id))
       #,@(if position
              #`((#,probe ((abi %operation-probe) variable #,arity #,position)))
              '())
       #,@(if (operation-prober operation)
              #`((#,(operation-prober operation)
                  (lambda (scope x ...)
                    #((name . id))
                    #,(probed-call #'scope #'(x ...)))))
              '())
       #,@(if (operation-procedure operation)
              #`((id (case-lambda
                       documentation
                       ((x ...)
                        ;; Editors see no names in an interpreted procedure.
                        #((arglist (x ...) () () #f #f))
                        #,(probed-call #f #'(x ...)))
                       ((x ... . more)
                        ((abi apply) (abi call-operation) variable #f x ...
                         more))))
                 (value ((abi const) ((abi note-procedure!) variable id))))
              #`((value
                  ((abi operation-value-maker)
                   variable
                   (lambda (scope)
                     (case-lambda
                       documentation
                       ((x ...) #((name . id)) #,(call #'scope #'(x ...)))
                       ((x ... more) #,(call #'scope #'(x ... more)))
                       (more ((abi apply) (abi call-operation) variable scope
                              more)))))))))))

;; Programs that the first release compiled expect these names in the context of
;; the operation, and so not renamed where only the class is a macro's own.
(define (first-release-aliases unit name id operation)
  (if (and (top-level-unit? unit) (introduced? name) (not (introduced? id)))
      (map (lambda (hidden) #`((abi define!) '#,hidden #,hidden))
           (list (operation-variable operation) (operation-value operation)))
      '()))

;;; Classes.

(define (class-definition form unit name variables documentation options specs)
  (define ids (map spec-id specs))
  (define late? (second-choice? form options #:binding 'lexical 'late))
  (define minimal (parse-minimal form ids (assq-ref options #:minimal)))
  (define trailing (or (feature-option 'class form options ids) '()))
  (define operations
    (map (lambda (spec) (describe-operation spec name variables late? trailing))
         specs))
  (define macros (if late? '() ids))
  (define variable (hidden-identifier name 'class name))
  (define tag (name-tag name form (find (negate introduced?) ids)))
  (define (entry spec operation)
    #`(#,(spec-id spec)
       #,(and (spec-default spec)
              #`,(let-syntax #,(map shadow-operation macros operations)
                   #,(default-maker (syntax->datum name) spec operation)))
       #,@(operation-variables operation)))
  (define (previous)
    #`((abi top-level-value) #,(constant (global-name variable))))
  (define class
    #`((abi define-class!)
       #,(and (top-level-unit? unit) (deferred previous)) '#,name '#,variables
       #,(second-choice? form options #:overlap 'newest 'most-specific)
       `#,(parse-supers form name variables (assq-ref options #:extends))
       #,(constant minimal) `#,(map entry specs operations)
       #,documentation #,late? #,(second-choice? form options #:partial #f #t)))
  (define (define-variable binding)
    (apply define-variable-apart unit tag (syntax->list binding)))
  (define (operation-definitions spec operation)
    (append (map define-variable
                 (syntax->list (operation-bindings name spec operation)))
            (first-release-aliases unit name (spec-id spec) operation)))
  #`(begin
      #,(define-variable-apart unit tag variable
          (undoable (names-to-undo unit (cons name ids))
                    (reach-operations macros operations class)))
      #,@(append-map operation-definitions specs operations)
      #,(define-macro-apart tag name
          #`((abi class-transformer)
             (quote-syntax #,variable) #,(length variables) #,(constant minimal)
             (quote-syntax #,(map operation->syntax operations))
             #,(or documentation
                   (text "A predicate class with the operations ~a."
                         (syntax->datum ids)))
             #,late?))
      #,@(map (lambda (id operation)
                (rebind-operation unit id operation form tag #t))
              macros operations)
      #,@(explain-early-use unit macros #t)))

(define (expand-class form clause)
  (syntax-case clause ()
    (((name variable ...) item ...)
     (let ()
       (define-values (documentation items) (split-documentation #'(item ...)))
       (define-values (options forms)
         (split-options form items (cons* #:extends #:minimal #:overlap
                                          #:binding #:partial
                                          (feature-keywords 'class))))
       (define specs (map (lambda (spec) (parse-spec form spec)) forms))
       (check-names form #'name #'(variable ...) (map spec-id specs))
       (with-unit
        (lambda (unit)
          (check-syntax unit form #f "a class cannot be defined within an \
expression; use let-class there")
          (class-definition form unit #'name #'(variable ...) documentation
                            options specs)))))
    (_ (reject form (and (pair? (syntax->datum clause)) clause)
               "expected (Name variable ...) and then the operations"))))

(define (meant-for-goops? name)
  (or (string-prefix? "<" (symbol->string (syntax->datum name)))
      (member '(oop goops) (map module-name (module-uses (current-module))))))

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
  (define (nest body . clauses)
    (if (null? clauses)
        body
        #`(let ()
            #,(deferred (lambda (clause) (expand-class form clause))
                        (car clauses))
            #,(apply deferred nest body (cdr clauses)))))
  (syntax-case form ()
    ((_ (clause ...) first rest ...)
     (apply nest #'(let () first rest ...) #'(clause ...)))
    (_ (reject form #f "expected (let-class (((Name variable ...) \
operation ...) ...) body ...)"))))
