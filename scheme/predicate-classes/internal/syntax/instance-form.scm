;;; The parts of an instance declaration, parsed.

(define-module (predicate-classes internal syntax instance-form)
  #:use-module (predicate-classes internal report text)
  #:use-module (predicate-classes internal syntax for-all)
  #:use-module (predicate-classes internal syntax info)
  #:use-module (predicate-classes internal syntax meaning)
  #:use-module (predicate-classes internal syntax suspend)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (srfi srfi-9)
  #:use-module (srfi srfi-11)
  #:use-module ((system syntax) #:select (syntax-local-binding))
  #:export (check-lexical
            declaration-class
            declaration-head
            declaration-methods
            declaration-predicates
            declaration-requires
            declaration-source
            declaration-variables
            generic?
            method-expression
            method-id
            method-name
            method-operation
            names-late-operation?
            parse-declaration
            parse-head))

(define-record-type <declaration>
  (make-declaration source head class predicates variables requires methods)
  declaration?
  (source declaration-source)           ;the form that says where it is
  (head declaration-head)               ;a list
  (class declaration-class)             ;the identifier that holds the class
  (predicates declaration-predicates)
  (variables declaration-variables)     ;those of #:for-all
  (requires declaration-requires)
  (methods declaration-methods))

(define-record-type <method>
  (make-method id operation expression)
  method?
  (id method-id)
  (operation method-operation)
  (expression method-expression))

(define (generic? declaration)
  "Return true if DECLARATION has type variables."
  (pair? (declaration-variables declaration)))

(define (method-name method)
  "Return the name that the class has for the operation of METHOD."
  (operation-info-name (method-operation method)))

(define (parse-head form head)
  "Return the class's info and the predicates of HEAD, a part of FORM."
  (syntax-case head ()
    ((name predicate ...)
     (let ((info (lookup-class form #'name))
           (count (length #'(predicate ...))))
       (check-syntax (= count (class-info-arity info)) form head
                     "class ~a takes ~a, not ~a" #'name
                     (plural (class-info-arity info) "predicate") count)
       (values info #'(predicate ...))))
    (_ (reject form head "expected (Class predicate ...), got ~s" head))))

(define (names-variable? id)
  (and (identifier? id)
       ;; While a body is being read, its own variables count as displaced.
       (or (memq (call-with-values (lambda () (syntax-local-binding id))
                   (lambda (kind value) kind))
                 '(lexical displaced-lexical))
           (and=> (global-variable id) variable-bound?))))

(define (check-lexical form head)
  "Reject HEAD, a part of FORM that makes a local scope, if it names an overload
or a late class."
  (syntax-case head ()
    ((name . _) (names-variable? #'name)
     (reject form #'name "~a is a variable, where a class's name must stand.  \
An overload has no local instances; override it with parameterize-instances, \
from (predicate-classes override)" #'name))
    (_ (let-values (((info predicates) (parse-head form head)))
         (check-syntax (not (class-info-late? info)) form head
                       "class ~a has #:binding late, so its operations are \
ordinary procedures and see no local instances; use parameterize-instances, from \
(predicate-classes override), or define-instance, or drop that option"
                       (car (syntax->list head)))))))

(define (names-late-operation? id operation)
  "Return true if ID means the procedure of OPERATION."
  (and=> (operation-info-procedure operation)
         (lambda (procedure) (free-identifier=? id procedure))))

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
        (or-map (lambda (operation)
                  (and (names-late-operation? id operation) operation))
                operations)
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
  "Return the instance that CLAUSE, a part of FORM, declares.  The form SOURCE
says where it is."
  (syntax-case clause ()
    ((head item ...)
     (let*-values (((info predicates) (parse-head form #'head))
                   ((options items)
                    (split-options form #'(item ...) '(#:requires #:for-all)))
                   ((find) (lambda (id)
                             (find-operation form source
                                             (car (syntax->list #'head)) info
                                             id)))
                   ((methods) (map (lambda (item) (parse-method form find item))
                                   items)))
       (check-complete form #'head info methods)
       (for-each (lambda (item method)
                   (warn-unless-callable
                    (if (syntax-source item) item source)
                    (method-expression method)
                    (operation-info-arity (method-operation method))
                    (text "the method for ~a" (method-name method))))
                 items methods)
       (make-declaration source (syntax->list #'head)
                         (class-info-variable info) predicates
                         (parse-variables form (assq-ref options #:for-all)
                                          predicates)
                         (let ((requires (parse-requires
                                          form (or (assq-ref options #:requires)
                                                   #'()))))
                           (if (class-info-late? info) '() requires))
                         methods)))
    (_ (reject form (and (pair? (syntax->datum clause)) clause)
               "expected (Class predicate ...) and then the methods"))))
