;;; `define-class' and `let-class'.

(define-module (predicate-classes internal syntax class)
  #:use-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal syntax transformers)
  #:use-module (predicate-classes internal syntax suspend)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (predicate-classes internal report text)
  #:use-module (srfi srfi-9)
  #:use-module (srfi srfi-11)
  #:export (define-class
            let-class))

;;; Parsing.

(define-record-type <spec>
  (make-spec id positions documentation default)
  spec?
  (id spec-id)
  (positions spec-positions)
  (documentation spec-documentation)
  (default spec-default))               ;a list of one expression, or #f

(define (spec-name spec)
  (syntax->datum (spec-id spec)))

(define (parse-signature form signature default)
  (define (spec id positions documentation)
    (for-each (lambda (position)
                (check-syntax (identifier? position) form position
                              "position ~s of operation ~a is no class \
variable or _; a default is written ((~a position ...) expression)"
                              position id id))
              positions)
    (make-spec id positions documentation default))
  (syntax-case signature ()
    ((id position ... documentation)
     (and (identifier? #'id) (string? (syntax->datum #'documentation)))
     (spec #'id #'(position ...) (syntax->datum #'documentation)))
    ((id position ...) (identifier? #'id) (spec #'id #'(position ...) #f))
    (_ (reject form signature "expected (operation position ...) or \
((operation position ...) default), got ~s" signature))))

(define (parse-spec form spec)
  (syntax-case spec ()
    (((id . positions) default)
     (parse-signature form #'(id . positions) #'(default)))
    (_ (parse-signature form spec #f))))

(define (variable-index id variables)
  (let loop ((variables variables) (index 0))
    (cond ((null? variables) #f)
          ((bound-identifier=? id (car variables)) index)
          (else (loop (cdr variables) (1+ index))))))

(define (parse-super form name variables super)
  (syntax-case super ()
    ((id argument ...)
     (let ((info (lookup-class form #'id)))
       (check-syntax (not (free-identifier=? #'id name)) form #'id
                     "class ~a cannot extend itself" name)
       (check-syntax (= (length #'(argument ...)) (class-info-arity info))
                     form super "class ~a has ~a, not ~a" #'id
                     (plural (class-info-arity info) "variable")
                     (length #'(argument ...)))
       #`((abi list) #,(class-info-variable info)
               #,@(map (lambda (argument)
                         (check-syntax (and (identifier? argument)
                                            (variable-index argument variables))
                                       form argument
                                       "~s is no variable of class ~a"
                                       argument name))
                       #'(argument ...)))))
    (_ (reject form super "expected (Superclass variable ...), got ~s; write \
#:extends ((Superclass variable ...) ...)" super))))

(define (parse-supers form name variables option)
  (map (lambda (super) (parse-super form name variables super))
       (check-syntax (syntax->list option) form option
                     "expected #:extends ((Superclass variable ...) ...)")))

(define (parse-minimal form names option)
  (syntax-case option ()
    (((id ...) ...)
     (begin
       (for-each (lambda (id)
                   (check-syntax (memq (syntax->datum id) names) form id
                                 "~s in #:minimal is no operation of the class"
                                 id))
                 #'(id ... ...))
       (syntax->datum option)))
    (_ (reject form option "expected #:minimal ((operation ...) ...)"))))

(define (parse-overlap form option)
  (case (syntax->datum option)
    ((newest) #f)
    ((most-specific) #t)
    (else (reject form option "#:overlap is newest or most-specific, not ~s"
                  option))))

;;; Expansion.

(define (spec->operation spec name class)
  (make-operation-info (spec-name spec)
                       (length (spec-positions spec))
                       (not (spec-default spec))
                       (or (spec-documentation spec)
                           (text "~a, an operation of class ~a."
                                 (syntax->datum (cons (spec-id spec)
                                                      (spec-positions spec)))
                                 (syntax->datum name)))
                       class
                       (hidden-identifier (spec-id spec) name)
                       (hidden-identifier (spec-id spec) name 'value)))

(define (default-maker name spec operation specs operations)
  #`(let-syntax #,(map shadow-operation (map spec-id specs) operations)
      (lambda (instance)
        #,(suspend (car (spec-default spec))
                   (symbol-append (spec-name spec) '@ (syntax->datum name)
                                  '/default)
                   (list (operation-info-arity operation))
                   (lambda (caller parameters body)
                     (body-region caller (list (operation-info-class operation))
                                 (const body)
                                 (operation-info-variable operation)
                                 #'instance))))))

(define (operation-definitions tag spec operation)
  (with-syntax ((id (spec-id spec))
                (class (operation-info-class operation))
                (variable (operation-info-variable operation))
                ((x ...) (parameter-names (length (spec-positions spec)))))
    #`(begin
        (define-apart #,tag define variable ((abi %class-operation) class 'id))
        (define-apart #,tag define #,(operation-info-value operation)
          (lambda (scope)
            (let ((scope ((abi %operation-snapshot) scope variable)))
              (case-lambda
                #,(operation-info-documentation operation)
                ((x ...)
                 #((name . id))
                 #,(operation-call #'variable #'scope #'(x ...)))
                (arguments
                 ((abi apply) ((abi %choose/list) variable scope arguments)
                        scope arguments)))))))))

(define (previous-class variable)
  (deferred (lambda ()
           (and=> (global-name variable)
                  (lambda (name)
                    #`((abi top-level-value) #,(constant name)))))))

(define (bind-operations form name ids tag)
  ;; The class's macro has the identifiers as they are once they are bound.
  (deferred
   (lambda ()
     (let* ((info (class-info name))
            (class (class-info-variable info))
            (operations (class-info-operations info)))
       (reserve-variables (cons class
                                (append (map operation-info-variable operations)
                                        (map operation-info-value operations))))
       #`(begin
           #,@(map (lambda (id operation)
                     (rebind-operation id operation (syntax-source form) tag))
                   ids operations)
           #,(explain-early-use ids class))))))

(define (class-tag name operations)
  ;; A name of the user's stays the same when the module is loaded again.
  (let ((own (filter (negate introduced?) (cons name operations))))
    (apart-tag (if (null? own) name (car own)))))

(define (class-definition form name variables documentation options specs)
  (let* ((tag (class-tag name (map spec-id specs)))
         (class (hidden-identifier name 'class))
         (option (lambda (keyword default)
                   (or (assq-ref options keyword) default)))
         (minimal (parse-minimal form (map spec-name specs)
                                 (option #:minimal #'())))
         (operations (map (lambda (spec) (spec->operation spec name class))
                          specs)))
    (define (operation-row spec operation)
      #`((abi list) '#,(spec-id spec)
              #,(and (spec-default spec)
                     (default-maker name spec operation specs operations))
              #,@(map (lambda (position) (variable-index position variables))
                      (spec-positions spec))))
    #`(begin
        (define-apart #,tag define #,class
          ((abi define-class!)
           #,(previous-class class) '#,name '#,variables
           #,(parse-overlap form (option #:overlap #'newest))
           ((abi list)
            #,@(parse-supers form name variables (option #:extends #'())))
           #,(constant minimal)
           ((abi list) #,@(map operation-row specs operations))
           #,documentation))
        #,@(map (lambda (spec operation)
                  (operation-definitions tag spec operation))
                specs operations)
        (define-apart #,tag define-syntax #,name
          ((abi class-transformer)
           (syntax #,class) #,(length variables) #,(constant minimal)
           ((abi list) #,@(map operation-binding operations))
           #,(or documentation
                 (text "A predicate class with the operations ~a."
                       (map spec-name specs)))))
        #,(bind-operations form name (map spec-id specs) tag))))

(define (expand-class form clause)
  (syntax-case clause ()
    (((name variable ...) item ...)
     (let*-values (((variables) #'(variable ...))
                   ((documentation items) (split-documentation #'(item ...)))
                   ((options items)
                    (split-options form items '(#:extends #:minimal #:overlap)))
                   ((specs) (map (lambda (spec) (parse-spec form spec)) items)))
       (for-each (lambda (id)
                   (check-syntax (identifier? id) form id
                                 "expected a name for the class or a class \
variable, got ~s" id))
                 (cons #'name variables))
       (check-syntax (pair? variables) form #'name
                     "class ~a needs a variable, as in (~a a)" #'name #'name)
       (check-distinct form variables "class variable")
       (check-distinct form (map spec-id specs) "operation"
                       (lambda (a b) (eq? (syntax->datum a) (syntax->datum b))))
       (check-distinct form (cons #'name (map spec-id specs)) "name")
       (class-definition form #'name variables documentation options specs)))
    (_ (reject form (and (pair? (syntax->datum clause)) clause)
               "expected (Name variable ...) and then the operations"))))

(define (meant-for-goops? name)
  (or (string-prefix? "<" (symbol->string (syntax->datum name)))
      (or-map (lambda (interface) (equal? (module-name interface) '(oop goops)))
              (module-uses (current-module)))))

(define-syntax define-class
  (lambda (form)
    "(define-class (Name variable ...) [docstring] option ... operation ...)

Define the class Name.  An operation is (name position ... [docstring]), or
((name position ... [docstring]) default).  A call dispatches on the positions
that are class variables.  The options are #:extends ((Super variable ...) ...),
#:minimal ((operation ...) ...) and #:overlap newest or most-specific.

(define-class <name> (super ...) slot ...) is handed to GOOPS."
    (syntax-case form ()
      ((_ name (super ...) slot ...)
       (and (identifier? #'name) (meant-for-goops? #'name))
       #'((@ (oop goops) define-class) name (super ...) slot ...))
      ((_ . clause) (expand-class form #'clause))
      (_ (reject form #f "expected (define-class (Name variable ...) ...)")))))

(define-syntax let-class
  (lambda (form)
    "(let-class (((Name variable ...) option ... operation ...) ...) body ...)

Run BODY with new classes, each written as for `define-class'."
    (syntax-case form ()
      ((_ (clause ...) first rest ...)
       (let nest ((clauses #'(clause ...)) (body #'(let () first rest ...)))
         (syntax-case clauses ()
           (() body)
           ((clause . more)
            #`(let ()
                #,(expand-class form #'clause) #,(deferred nest #'more body))))))
      (_ (reject form #f "expected (let-class (((Name variable ...) \
operation ...) ...) body ...)")))))
