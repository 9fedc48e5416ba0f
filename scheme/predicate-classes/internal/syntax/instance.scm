;;; `define-instance', `let-instance' and `with-instance'.

(define-module (predicate-classes internal syntax instance)
  #:use-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal syntax transformers)
  #:use-module (predicate-classes internal syntax predicate)
  #:use-module (predicate-classes internal syntax suspend)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (predicate-classes internal report text)
  #:use-module (srfi srfi-9)
  #:use-module (srfi srfi-11)
  #:export (define-instance
            let-instance
            with-instance))

;;; Parsing.

(define-record-type <declaration>
  (make-declaration source head class predicates requires methods)
  declaration?
  (source declaration-source)           ;the form that says where it is
  (head declaration-head)
  (class declaration-class)             ;the identifier that holds the class
  (predicates declaration-predicates)
  (requires declaration-requires)
  (methods declaration-methods))

(define-record-type <method>
  (make-method id operation expression)
  method?
  (id method-id)
  (operation method-operation)
  (expression method-expression))

(define (method-name method)
  (operation-info-name (method-operation method)))

(define (parse-head form head)
  ;; Return the class's info and the predicates.
  (syntax-case head ()
    ((name predicate ...)
     (let ((info (lookup-class form #'name))
           (count (length #'(predicate ...))))
       (check-syntax (= count (class-info-arity info)) form head
                     "class ~a takes ~a, not ~a" #'name
                     (plural (class-info-arity info) "predicate") count)
       (values info #'(predicate ...))))
    (_ (reject form head "expected (Class predicate ...), got ~s" head))))

(define (belongs? operation info)
  (free-identifier=? (operation-info-class operation)
                     (class-info-variable info)))

(define (find-operation form source class-name info id)
  (define operations (class-info-operations info))
  (define (named name)
    (or-map (lambda (operation)
              (and (eq? name (operation-info-name operation)) operation))
            operations))
  (let ((meaning (operation-meaning id source))
        (names (map operation-info-name operations)))
    (or (and meaning (belongs? meaning info)
             (named (operation-info-name meaning)))
        (named (syntax->datum id))
        (and meaning (named (operation-info-name meaning)))
        (reject form id "unknown method ~a~a; the operations of class ~a are ~a"
                id (suggestion (syntax->datum id) names) class-name
                (if (null? names) "none" (join names ", "))))))

(define (parse-method form find clause)
  (syntax-case clause ()
    ((id expression) (identifier? #'id)
     (make-method #'id (find #'id) #'expression))
    (((id . formals) first rest ...)
     (identifier? #'id)
     (begin
       (check-formals form #'formals)
       (make-method #'id (find #'id) #'(lambda* formals first rest ...))))
    (_ (reject form clause "expected a method, (operation expression) or \
((operation parameter ...) body ...), got ~s" clause))))

(define (check-complete form head info methods)
  (define given (map method-name methods))
  (define (not-given names)
    (filter (lambda (name) (not (memq name given))) names))
  (define (name-of id) (assq-ref (map cons (map method-id methods) given) id))
  (check-distinct form (map method-id methods) "method"
                  (lambda (a b) (eq? (name-of a) (name-of b))))
  (let ((missing (not-given (map operation-info-name
                                 (filter operation-info-required?
                                         (class-info-operations info)))))
        (minimal (class-info-minimal info)))
    (check-syntax (null? missing) form head "missing ~a ~a, which ~a no default"
                  (if (null? (cdr missing)) "method" "methods")
                  (join missing ", ")
                  (if (null? (cdr missing)) "has" "have"))
    (check-syntax (or (null? minimal)
                      (or-map (compose null? not-given) minimal))
                  form head "missing methods: give at least ~a"
                  (join (map (lambda (names) (join names " and ")) minimal)
                        ", or "))))

(define (parse-requires form option)
  (map (lambda (id) (class-info-variable (lookup-class form id)))
       (check-syntax (syntax->list option) form option
                     "expected #:requires (Class ...)")))

(define (parse-declaration form source clause)
  (syntax-case clause ()
    ((head item ...)
     (let*-values (((info predicates) (parse-head form #'head))
                   ((options items)
                    (split-options form #'(item ...) '(#:requires)))
                   ((find) (lambda (id)
                             (find-operation form source
                                             (car (syntax->list #'head)) info
                                             id)))
                   ((methods) (map (lambda (item) (parse-method form find item))
                                   items)))
       (check-complete form #'head info methods)
       (make-declaration source #'head (class-info-variable info) predicates
                         (parse-requires form (or (assq-ref options #:requires)
                                                  #'()))
                         methods)))
    (_ (reject form (and (pair? (syntax->datum clause)) clause)
               "expected (Class predicate ...) and then the methods"))))

;;; Expansion.

(define (backtrace-name declaration method)
  (string->symbol
   (clip (text "~a@~a" (method-name method)
               (join (map syntax-text
                          (syntax->list (declaration-head declaration)))
                     "/"))
         80)))

(define (borrowed-names declaration)
  ;; The methods whose spelling means an operation of another class here.
  (filter (lambda (method)
            (let ((meaning (operation-meaning (method-id method)
                                              (declaration-source
                                               declaration))))
              (and meaning
                   (not (free-identifier=? (operation-info-class meaning)
                                           (declaration-class declaration))))))
          (declaration-methods declaration)))

(define (with-own-names declaration expression)
  (let ((methods (borrowed-names declaration)))
    (if (null? methods)
        expression
        #`(let-syntax #,(map shadow-operation (map method-id methods)
                             (map method-operation methods))
            (let () #,expression)))))

(define (method-procedure declaration method instance)
  (let ((operation (method-operation method)))
    (with-own-names
     declaration
     (suspend (method-expression method)
              (backtrace-name declaration method)
              (list (operation-info-arity operation))
              (lambda (caller parameters body)
                (body-region caller
                            (cons (declaration-class declaration)
                                  (declaration-requires declaration))
                            (const body)
                            (operation-info-variable operation)
                            instance))))))

(define (instance-expression declaration predicate->expression construct)
  ;; CONSTRUCT gets the class, the site, the required classes, and the
  ;; predicates followed by the methods.
  (let ((instance #'#{% instance}#)
        (predicates (declaration-predicates declaration))
        (methods (declaration-methods declaration)))
    #`(letrec ((#,instance
                #,(construct
                   (declaration-class declaration)
                   (site-expression (declaration-source declaration) predicates
                                    #:methods (map method-name methods))
                   (declaration-requires declaration)
                   (append (map predicate->expression predicates)
                           (map (lambda (method)
                                  (method-procedure declaration method
                                                    instance))
                                methods)))))
        #,instance)))

(define (expand-definition declaration)
  (let ((scope (declaration-scope)))
    #`(begin
        #,@(map (lambda (method)
                  (rebind-operation (method-id method) (method-operation method)
                                    (syntax-source
                                     (declaration-source declaration))
                                    (apart-tag (method-id method))))
                (borrowed-names declaration))
        ((abi declare-instance!)
         #,scope
         #,(instance-expression
            declaration predicate-expression
            (lambda (class site requires parts)
              #`((abi make-instance) #,class #,site ((abi list) #,@requires)
                 ((abi list) #,@parts))))))))

(define (local-instance declaration scope joins?)
  (instance-expression
   declaration local-predicate-expression
   (lambda (class site requires parts)
     ;; The first is faster, but may return one instance many times.
     (if (and (null? requires) (not joins?) (<= (length parts) 7))
         #`((abi %local-instance) #,scope #,class #,site #,@parts)
         #`((abi %local-instance/list) #,scope #,class #,site
            ((abi list) #,@requires)
            ((abi list) #,@parts))))))

(define (expand-bindings form clauses earlier-classes body)
  (if (null? clauses)
      body
      (let* ((clause (car clauses))
             (declaration (parse-declaration
                           form (if (syntax-source clause) clause form) clause))
             (class (declaration-class declaration))
             (again? (or-map (lambda (other) (free-identifier=? class other))
                             earlier-classes)))
        (layer-region class
                     (lambda (scope)
                       (let ((instance (local-instance declaration scope
                                                       again?)))
                         (if again? #`((abi %join-below) #,instance) instance)))
                     (list (with-own-names
                            declaration
                            (apply deferred (lambda (body . clauses)
                                     (expand-bindings form clauses
                                                      (cons class
                                                            earlier-classes)
                                                      body))
                                   (cons body (cdr clauses)))))))))

(define (expand-promotions form heads body)
  (if (null? heads)
      body
      (let*-values (((info predicates) (parse-head form (car heads)))
                    ((class) (class-info-variable info)))
        (layer-region class
                     (lambda (scope)
                       #`((abi promote-instance) #,scope #,class
                          #,(site-expression form predicates)
                          #,@(map predicate-expression predicates)))
                     (list (apply deferred
                                  (lambda (body . heads)
                                    (expand-promotions form heads body))
                                  body (cdr heads)))))))

(define-syntax define-instance
  (lambda (form)
    "(define-instance (Class predicate ...) [#:requires (Class ...)] method ...)

Declare the newest instance of Class, for what the predicates accept.  A method
is (operation expression) or ((operation . formals) body ...).  The instance
replaces one with the same predicates.  Inside a `let-instance' of Class, it
belongs to that scope alone."
    (syntax-case form ()
      ((_ . clause) (expand-definition (parse-declaration form form #'clause)))
      (_ (reject form #f "expected (define-instance (Class predicate ...) \
method ...)")))))

(define-syntax let-instance
  (lambda (form)
    "(let-instance (((Class predicate ...) method ...) ...) body ...)

Run BODY with more instances, each written as for `define-instance'.  They are
seen lexically: by calls in BODY, and by the methods and qualified functions
that those reach.  Later ones are newer."
    (syntax-case form ()
      ((_ (clause ...) first rest ...)
       (expand-bindings form #'(clause ...) '() #'(let () first rest ...)))
      (_ (reject form #f "expected (let-instance (((Class predicate ...) \
method ...) ...) body ...)")))))

(define-syntax with-instance
  (lambda (form)
    "(with-instance ((Class predicate ...) ...) body ...)

Run BODY with the visible instance that was declared for these predicates as
the newest of its class.  Raise no-instance if there is none.  This selects the
method of an operation that has no marked argument."
    (syntax-case form ()
      ((_ (head ...) first rest ...)
       (expand-promotions form #'(head ...) #'(let () first rest ...)))
      (_ (reject form #f "expected (with-instance ((Class predicate ...) ...) \
body ...)")))))
