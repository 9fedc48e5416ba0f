;;; The declaration of an instance: its parts, and its methods as expressions.

(define-module (predicate-classes kernel syntax declarations)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel syntax operations)
  #:use-module (predicate-classes kernel syntax predicates)
  #:use-module (predicate-classes kernel syntax suspend)
  #:use-module (predicate-classes kernel syntax tools)
  #:use-module (predicate-classes kernel text)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-9)
  #:autoload (predicate-classes kernel messages brief) (suggestion)
  #:export (borrowed-names declaration-builder declaration-class
            declaration-methods declaration-predicates declaration-requires
            declaration-site instance-expression lacking lone-instance
            make-method method-code method-id method-operation method-procedure
            names-late-operation? parse-declaration parse-head with-own-names))

(define-record-type <declaration>
  (make-declaration source head class requires methods builder)
  declaration?
  (source declaration-source)           ;the form that says where it is
  (head declaration-head)               ;the class's name and the predicates
  (class declaration-class)             ;the identifier that holds the class
  (requires declaration-requires)
  (methods declaration-methods)
  (builder declaration-builder))        ;from a feature's option, or #f

(define (declaration-predicates declaration)
  "Return the predicates of DECLARATION, as they are written."
  (cdr (declaration-head declaration)))

(define-record-type <method>
  (make-method id operation code)
  method?
  (id method-id)
  (operation method-operation)
  (code method-code))

(define (method-name method) (operation-name (method-operation method)))

;;; Parsing.

(define (parse-head form head)
  "Return what is known of the class of HEAD, a part of FORM."
  (syntax-case head ()
    ((name predicate ...)
     (let ((class (lookup-class form #'name))
           (count (length #'(predicate ...))))
       (check-syntax (= count (class-arity class)) form head
                     "class ~a takes ~a, not ~a" #'name
                     (plural (class-arity class) "predicate") count)
       class))
    (_ (reject form head "expected (Class predicate ...), got ~s" head))))

(define (names-late-operation? id operation)
  "Return true if ID means the procedure of OPERATION."
  (and=> (operation-procedure operation)
         (lambda (procedure) (free-identifier=? id procedure))))

(define (find-operation form source class-name class id)
  (define operations (class-operations class))
  (define names (map operation-name operations))
  (define (named name) (assq-ref (map cons names operations) name))
  (define meaning (operation-meaning id source))
  (or (and meaning (of-class? meaning (class-variable class))
           (named (operation-name meaning)))
      (find (lambda (other) (names-late-operation? id other)) operations)
      (named (syntax->datum id))
      (and meaning (named (operation-name meaning)))
      (reject form id "unknown method ~a~a; the operations of class ~a are ~a"
              id (suggestion (syntax->datum id) names) class-name
              (if (null? names) "none" (join names ", ")))))

(define (parse-method form source find item)
  (define (method id code)
    (let ((new (make-method id (find id) code)))
      (warn-unless-callable (if (syntax-source item) item source) code
                            (operation-arity (method-operation new))
                            (text "the method for ~a" (method-name new)))
      new))
  (syntax-case item ()
    ((id expression) (identifier? #'id) (method #'id (parse-code #'expression)))
    (((id . formals) first rest ...) (identifier? #'id)
     (method #'id (list (checked-clause form #'formals #'(first rest ...)))))
    (_ (reject form item "expected a method, (operation expression) or \
((operation parameter ...) body ...), got ~s" item))))

(define (lacking class methods)
  "Return the names of the operations of CLASS that have neither one of METHODS
nor a default; and its #:minimal sets, if METHODS give none of them."
  (define given (map method-name methods))
  (define (not-given names) (lset-difference eq? names given))
  (define required (filter operation-required? (class-operations class)))
  (values (not-given (map operation-name required))
          (if (any (compose null? not-given) (class-minimal class))
              '()
              (class-minimal class))))

(define (complete form head class methods)
  (define-values (missing sets) (lacking class methods))
  (check-syntax (null? missing) form head "missing ~a ~a, which ~a no default; \
to go on to the next instance, write (~a next-instance)"
                (if (null? (cdr missing)) "method" "methods")
                (join missing ", ") (if (null? (cdr missing)) "has" "have")
                (car missing))
  (check-syntax (null? sets) form head "missing methods: give at least ~a"
                (join (map (lambda (names) (join names " and ")) sets) ", or "))
  methods)

(define (parse-requires form option)
  (map (lambda (id) (class-variable (lookup-class form id)))
       (check-syntax (syntax->list (or option '())) form option
                     "expected #:requires (Class ...)")))

(define* (parse-declaration form source clause #:optional (complete complete))
  "Return the instance that CLAUSE, a part of FORM, declares.  The form SOURCE
says where it is.  COMPLETE deals with methods that are lacking."
  (syntax-case clause ()
    ((head item ...)
     (let ((class (parse-head form #'head))
           (parts (syntax->list #'head)))
       (define-values (options items)
         (split-options form #'(item ...)
                        (cons #:requires (feature-keywords 'instance))))
       (define (find id) (find-operation form source (car parts) class id))
       (define methods
         (map (lambda (item) (parse-method form source find item)) items))
       (define requires (parse-requires form (assq-ref options #:requires)))
       (check-distinct form (map method-id methods) "method"
                       (lambda (a b) (eq? (find a) (find b))))
       (make-declaration source parts (class-variable class)
                         (if (class-late? class) '() requires)
                         (complete form #'head class methods)
                         (feature-option 'instance form options (cdr parts)))))
    (_ (reject form (and (pair? (syntax->datum clause)) clause)
               "expected (Class predicate ...) and then the methods"))))

;;; Expressions.

(define (borrowed-names declaration)
  "Return the methods of DECLARATION whose spelling means an operation of
another class here."
  (define source (declaration-source declaration))
  (filter (lambda (method)
            (let ((meaning (operation-meaning (method-id method) source)))
              (and meaning
                   (not (of-class? meaning (declaration-class declaration))))))
          (declaration-methods declaration)))

(define (with-own-names declaration expression)
  "Return EXPRESSION, in which the `borrowed-names' mean DECLARATION's own."
  (deferred (lambda (expression)
              (let ((methods (borrowed-names declaration)))
                #`(let-syntax #,(map shadow-operation (map method-id methods)
                                     (map method-operation methods))
                    #,expression)))
            expression))

(define* (method-procedure declaration method instance
                           #:key (wrap (lambda (parameters body) body))
                           (finish (finisher (method-operation method)))
                           (merge #'(abi %body-scope)))
  "Return METHOD of DECLARATION, suspended.  INSTANCE is an expression for its
instance.  WRAP may put the forms of a body inside others."
  (define head (declaration-head declaration))
  (define operation (method-operation method))
  (define (enter caller parameters body)
    (method-region caller (cons (declaration-class declaration)
                                (declaration-requires declaration))
                   (wrap parameters body) operation instance #:merge merge))
  (with-own-names
   declaration
   (suspend (method-code method)
            (string->symbol (clip (text "~a@~a" (method-name method)
                                        (join (map syntax-text head) "/"))
                                  80))
            (text "the method for ~a of the instance ~a~a" (method-name method)
                  (clip (syntax-text head) 100)
                  (place-text (declaration-source declaration)))
            (list (operation-arity operation)) enter finish)))

(define (declaration-site declaration . fields)
  "Return a constant for the site of DECLARATION, with further FIELDS."
  (apply site-expression (declaration-source declaration)
         (declaration-predicates declaration)
         #:methods (map method-name (declaration-methods declaration)) fields))

(define (instance-expression declaration maker procedures)
  "Return a call of MAKER, which is like `make-instance', for DECLARATION and
the expressions PROCEDURES for its methods."
  #`(#,maker #,(declaration-class declaration) #,(declaration-site declaration)
             ((abi list) #,@(declaration-requires declaration))
             ((abi list) #,@(map predicate-expression
                                 (declaration-predicates declaration))
              #,@procedures)))

(define (lone-instance declaration make)
  "Return an expression for the instance of DECLARATION.  MAKE returns it for a
list of the expressions of its methods, which can then refer to it."
  #`(letrec ((#{% instance}#
              #,(make (map (lambda (method)
                             (method-procedure declaration method
                                               #'#{% instance}#))
                           (declaration-methods declaration)))))
      #{% instance}#))
