;;; `define-instance', `let-instance' and `with-instance'.

(define-module (predicate-classes internal syntax instance)
  #:use-module (predicate-classes internal report text)
  #:use-module (predicate-classes internal syntax group)
  #:use-module (predicate-classes internal syntax group-code)
  #:use-module (predicate-classes internal syntax info)
  #:use-module (predicate-classes internal syntax instance-form)
  #:use-module (predicate-classes internal syntax meaning)
  #:use-module (predicate-classes internal syntax names)
  #:use-module (predicate-classes internal syntax place)
  #:use-module (predicate-classes internal syntax predicate)
  #:use-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal syntax suspend)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (predicate-classes internal syntax undo)
  #:use-module (srfi srfi-11)
  #:export (expand-define-instance
            expand-let-instance
            expand-with-instance))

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

(define (suspended-method suspend declaration method instance snapshot)
  (let ((operation (method-operation method)))
    (suspend (method-expression method)
             (backtrace-name declaration method)
             (text "the method for ~a of the instance ~a~a" (method-name method)
                   (clip (syntax-text (declaration-head declaration)) 100)
                   (place-text (declaration-source declaration)))
             (list (operation-info-arity operation))
             (lambda (caller parameters body)
               (body-region caller
                            (cons (declaration-class declaration)
                                  (declaration-requires declaration))
                            (const body)
                            #:operation operation #:instance instance
                            #:snapshot snapshot))
             #:trailing (operation-info-trailing operation))))

(define (method-procedure declaration method instance)
  (with-own-names declaration
                  (suspended-method suspend declaration method instance #f)))

(define (declaration-site declaration)
  (site-expression (declaration-source declaration)
                   (declaration-predicates declaration)
                   #:methods (map method-name
                                  (declaration-methods declaration))))

(define (instance-expression declaration predicate->expression construct)
  ;; CONSTRUCT gets the predicates followed by the methods.
  (let ((instance #'#{% instance}#))
    #`(letrec ((#,instance
                #,(construct
                   (append (map predicate->expression
                                (declaration-predicates declaration))
                           (map (lambda (method)
                                  (method-procedure declaration method
                                                    instance))
                                (declaration-methods declaration))))))
        #,instance)))

;;; `define-instance'.

(define (group-method declaration method)
  (let ((operation (method-operation method)))
    (make-group-method
     operation
     (and=> (operation-info-variables operation)
            (lambda (variables)
              (map (lambda (variable)
                     (and variable
                          (list-ref (declaration-predicates declaration)
                                    variable)))
                   variables)))
     (and (names-late-operation? (method-id method) operation)
          (method-id method))
     (lambda (instance self snapshot)
       (let-values (((inner outer)
                     (suspended-method (lambda arguments
                                         (apply suspend-apart self arguments))
                                       declaration method instance snapshot)))
         (values (with-own-names declaration inner) outer))))))

(define (declared-instance declaration member)
  (define (construct parts)
    #`((abi make-instance) #,(declaration-class declaration)
       #,(declaration-site declaration)
       ((abi list) #,@(declaration-requires declaration))
       #,parts))
  (member-expression
   member
   (lambda ()
     (instance-expression declaration predicate-expression
                          (lambda (parts)
                            (construct #`((abi list) #,@parts)))))
   (lambda (parts)
     (construct (parts (map predicate-expression
                            (declaration-predicates declaration)))))))

(define (expand-definition declaration unit)
  (let* ((form (declaration-source declaration))
         (class (declaration-class declaration))
         (written (car (syntax->list (declaration-head declaration))))
         (scope (declaration-scope))
         (borrowed (if unit (borrowed-names declaration) '()))
         (ids (map method-id borrowed))
         (operations (map method-operation borrowed))
         (names (names-to-undo unit ids))
         (rebindings (map-in-order (lambda (id operation)
                                     (rebind-operation unit id operation form
                                                       (name-tag id form)))
                                   ids operations))
         (mark (and (pair? ids) (reach-operations ids operations)))
         (joins? (and unit (not scope) (not (spliced-into? form unit))))
         (old-group (and joins? (open-group unit class)))
         (new-group (and joins? (not old-group)
                         (open-group! unit class form written)))
         (member (and joins?
                      (join-group! (or old-group new-group)
                                   (map (lambda (method)
                                          (group-method declaration method))
                                        (declaration-methods declaration)))))
         (declare #`((abi declare-instance!)
                     #,scope #,(declared-instance declaration member))))
    (cond ((top-level-unit? unit)
           #`(begin
               #,@rebindings
               #,(undoable names
                           (as-expression mark
                                          (and=> new-group group-expression)
                                          declare))))
          (else
           #`(begin
               #,@rebindings
               #,@(cond (new-group (list (group-definition new-group mark)))
                        (mark #`((define #{% mark}# #,mark)))
                        (else '()))
               #,declare)))))

;;; Local scopes.

(define (local-instance declaration scope joins?)
  (let ((class (declaration-class declaration))
        (site (declaration-site declaration))
        (requires (declaration-requires declaration)))
    (instance-expression
     declaration local-predicate-expression
     (lambda (parts)
       ;; The first is faster, but may return one instance many times.
       (if (and (null? requires) (not joins?) (<= (length parts) 7))
           #`(#,(if (= (length parts) 2)
                    #'(abi %local-instance-2)
                    #'(abi %local-instance))
              #,scope #,class #,site #,@parts)
           #`((abi %local-instance/list) #,scope #,class #,site
              ((abi list) #,@requires)
              ((abi list) #,@parts)))))))

(define (expand-bindings form clauses earlier-classes body)
  (if (null? clauses)
      body
      (let* ((clause (car clauses))
             (declaration (parse-declaration
                           form (if (syntax-source clause) clause form) clause))
             (class (declaration-class declaration))
             (again? (or-map (lambda (other) (free-identifier=? class other))
                             earlier-classes)))
        (check-lexical form (declaration-head declaration))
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
        (check-lexical form (car heads))
        (layer-region class
                     (lambda (scope)
                       #`((abi promote-instance) #,scope #,class
                          #,(site-expression form predicates)
                          #,@(map predicate-expression predicates)))
                     (list (apply deferred
                                  (lambda (body . heads)
                                    (expand-promotions form heads body))
                                  body (cdr heads)))))))

(define (expand-define-instance form)
  "Expand FORM, a use of `define-instance'."
  (syntax-case form ()
    ((_ . clause)
     (let ((declaration (parse-declaration form form #'clause)))
       (with-unit (lambda (unit) (expand-definition declaration unit)))))
    (_ (reject form #f "expected (define-instance (Class predicate ...) \
method ...)"))))

(define (expand-let-instance form)
  "Expand FORM, a use of `let-instance'."
  (syntax-case form ()
    ((_ (clause ...) first rest ...)
     (expand-bindings form #'(clause ...) '() #'(let () first rest ...)))
    (_ (reject form #f "expected (let-instance (((Class predicate ...) \
method ...) ...) body ...)"))))

(define (expand-with-instance form)
  "Expand FORM, a use of `with-instance'."
  (syntax-case form ()
    ((_ (head ...) first rest ...)
     (expand-promotions form #'(head ...) #'(let () first rest ...)))
    (_ (reject form #f "expected (with-instance ((Class predicate ...) ...) \
body ...)"))))
