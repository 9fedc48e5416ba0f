;;; `parameterize-instances', `define-around' and `remove-around!'.

(define-module (predicate-classes override syntax)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel syntax declarations)
  #:use-module (predicate-classes kernel syntax operations)
  #:use-module (predicate-classes kernel syntax predicates)
  #:use-module (predicate-classes kernel syntax suspend)
  #:use-module (predicate-classes kernel syntax tools)
  #:use-module (predicate-classes kernel text)
  #:use-module (predicate-classes overload specialisation)
  #:use-module (srfi srfi-1)
  #:export (expand-define-around expand-parameterize-instances
            expand-remove-around! operation-behind))

(define (operation-behind id form)
  "Like `operation-meaning', also for a macro that stands in front of one,
as + does of `add'."
  (operation-meaning (or (and=> (binding-of id 'macro)
                                (lambda (transformer)
                                  (procedure-property transformer
                                                      'dispatch-operation)))
                         id)
                     form))

;;; Doubles.

(define (passing-method operation)
  (make-method (car (generate-temporaries '(method))) operation
               #'(@ (predicate-classes) next-instance)))

(define (going-on-otherwise form head class methods)
  ;; METHODS, and one that goes on for each that an instance would have to give.
  (define-values (missing sets) (lacking class methods))
  (append methods
          (filter-map (lambda (operation)
                        (and (memq (operation-name operation)
                                   (apply append missing sets))
                             (not (memq operation (map method-operation methods)))
                             (passing-method operation)))
                      (class-operations class))))

(define (double-expression declaration)
  (define (make methods)
    (instance-expression declaration #'(abi make-double) methods))
  (cond ((declaration-builder declaration)
         => (lambda (build) (build declaration #f)))
        (else (lone-instance declaration make))))

(define (parse-binding form binding)
  ;; Return an expression for a list of BINDING's instance, and a procedure that
  ;; gives an expression the names that it spells.
  (define source (if (syntax-source binding) binding form))
  (syntax-case binding ()
    (((name . _) . _) (class-named #'name)
     (let ((double (parse-declaration form source binding going-on-otherwise)))
       (values #`((abi list) #,(double-expression double))
               (lambda (expression) (with-own-names double expression)))))
    (((name . _) . _) (operation-behind #'name source)
     (reject form #'name "~a is an operation; bind an instance of its class, as \
in ((Class predicate ...) ((~a parameter ...) body ...))" #'name
             (operation-name (operation-behind #'name source))))
    (((name . parameters) first rest ...)
     (identifier? #'name)
     (values #`(let ((overload ((abi overload-to-double) name 'name)))
                 #,(lone-specialisation
                    (parse-specialisation form source #'name #'parameters
                                          #'(first rest ...))
                    #'overload #f))
             identity))
    (_ (reject form binding "expected ((Class predicate ...) method ...) or \
((overload parameter ...) body ...), got ~s" binding))))

(define (expand-parameterize-instances form)
  "Expand FORM, a use of `parameterize-instances'."
  (define (nest doubles body . bindings)
    (if (null? bindings)
        #`((abi call-with-doubles) #,doubles (lambda () #,body))
        (call-with-values (lambda () (parse-binding form (car bindings)))
          (lambda (double with-names)
            #`(let ((more ((abi append) #,doubles #,double)))
                #,(with-names (apply deferred nest #'more body
                                     (cdr bindings))))))))
  (syntax-case form ()
    ((_ (binding ...) first rest ...)
     (apply nest #''() #'(let () first rest ...) #'(binding ...)))
    (_ (reject form #f "expected (parameterize-instances (binding ...) \
body ...)"))))

;;; Around methods.

(define (around-name key id)
  (string->symbol (text "~a@around/~a" (syntax->datum id) (syntax->datum key))))

(define (scoped-method operation name code)
  (suspend code name (symbol->string name) (list (operation-arity operation))
           (lambda (caller parameters body)
             (method-region caller (list (operation-class operation)) body
                            operation #'next
                            #:next (lambda (operation scope next)
                                     (list next scope))))
           (finisher operation)))

(define (expand-define-around form)
  "Expand FORM, a use of `define-around'."
  (syntax-case form ()
    ((_ key (id . formals) first rest ...)
     (and (identifier? #'key) (identifier? #'id))
     (let ((operation (operation-behind #'id form))
           (name (around-name #'key #'id))
           (site (site-expression form '()))
           (clause (checked-clause form #'formals #'(first rest ...))))
       (if operation
           (begin
             (warn-unless-callable form (list clause) (operation-arity operation)
                                   (text "the around method ~a"
                                         (syntax->datum #'key)))
             #`((abi add-around!) #,(operation-variable operation) 'key #,site
                (lambda (next) #,(scoped-method operation name (list clause)))))
           #`((abi add-unscoped-around!) id 'key #,site
              (lambda (next) #,(unscoped-procedure clause name #'next list))))))
    (_ (reject form #f "expected (define-around key (operation parameter ...) \
body ...), where the key is an identifier"))))

(define (expand-remove-around! form)
  "Expand FORM, a use of `remove-around!'."
  (syntax-case form ()
    ((_ target key)
     (identifier? #'key)
     #`((abi remove-around!)
        #,(or (and=> (operation-behind #'target form) operation-variable)
              #'((abi checked-operation) target 'remove-around!))
        'key))
    (_ (reject form #f "expected (remove-around! operation key), where the key \
is an identifier"))))
