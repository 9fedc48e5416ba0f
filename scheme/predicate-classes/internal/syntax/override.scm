;;; `parameterize-instances', `define-around' and `remove-around!'.

(define-module (predicate-classes internal syntax override)
  #:use-module (predicate-classes internal report text)
  #:use-module (predicate-classes internal syntax info)
  #:use-module (predicate-classes internal syntax instance-form)
  #:use-module (predicate-classes internal syntax meaning)
  #:use-module (predicate-classes internal syntax method)
  #:use-module (predicate-classes internal syntax overload-form)
  #:use-module (predicate-classes internal syntax predicate)
  #:use-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal syntax specialisation)
  #:use-module (predicate-classes internal syntax suspend)
  #:use-module (predicate-classes internal syntax tools)
  #:export (expand-define-around
            expand-parameterize-instances
            expand-remove-around!))

;;; Doubles.

(define (double-list form binding)
  ;; An expression for a list of BINDING's instance.
  (define source (if (syntax-source binding) binding form))
  (syntax-case binding ()
    (((name . _) . _) (names-class? #'name)
     #`((abi list) #,(lone-instance (parse-declaration form source binding) #f)))
    (((name . _) . _) (operation-behind #'name source)
     (reject form #'name "~a is an operation; bind an instance of its class, as \
in ((Class predicate ...) ((~a parameter ...) body ...))" #'name
             (operation-info-name (operation-behind #'name source))))
    (((name . parameters) first rest ...)
     (identifier? #'name)
     #`(let ((overload ((abi overload-to-double) name 'name)))
         #,(lone-specialisation
            (list (parse-specialisation form source #'name #'parameters
                                        #'(first rest ...)))
            #'overload #f)))
    (_ (reject form binding "expected ((Class predicate ...) method ...) or \
((overload parameter ...) body ...), got ~s" binding))))

(define (expand-parameterize-instances form)
  "Expand FORM, a use of `parameterize-instances'."
  (syntax-case form ()
    ((_ (binding ...) first rest ...)
     #`((abi call-with-doubles)
        ((abi append) #,@(map (lambda (binding) (double-list form binding))
                              #'(binding ...)))
        (lambda () (let () first rest ...))))
    (_ (reject form #f "expected (parameterize-instances (binding ...) \
body ...)"))))

;;; Around methods.

(define (around-name key id)
  (string->symbol (text "~a@around/~a" (syntax->datum id) (syntax->datum key))))

(define (scoped-maker operation name expression)
  #`(lambda (next)
      #,(suspend expression name (symbol->string name)
                 (list (operation-info-arity operation))
                 (lambda (caller parameters body)
                   (body-region caller (list (operation-info-class operation))
                                (const body)
                                #:operation operation #:instance #'next
                                #:go-on (lambda (operation scope next)
                                          (list next scope))))
                 #:trailing (operation-info-trailing operation))))

(define (unscoped-maker name formals body)
  (call-with-values (lambda () (split-metadata body))
    (lambda (metadata body)
      #`(lambda (next)
          (lambda* #,formals
            #,@metadata
            #((name . #,(datum->syntax #'here name)))
            #,(specialisation-region #'next #'next body #:go-on list))))))

(define (expand-define-around form)
  "Expand FORM, a use of `define-around'."
  (syntax-case form ()
    ((_ key (id . formals) first rest ...)
     (and (identifier? #'key) (identifier? #'id))
     (let ((operation (operation-behind #'id form))
           (name (around-name #'key #'id))
           (site (site-expression form '()))
           (expression #'(lambda* formals first rest ...)))
       (check-formals form #'formals)
       (if operation
           (begin
             (warn-unless-callable form expression
                                   (operation-info-arity operation)
                                   (text "the around method ~a"
                                         (syntax->datum #'key)))
             #`((abi add-around!) #,(operation-info-variable operation) 'key
                #,site #,(scoped-maker operation name expression)))
           #`((abi add-unscoped-around!) id 'key #,site
              #,(unscoped-maker name #'formals #'(first rest ...))))))
    (_ (reject form #f "expected (define-around key (operation parameter ...) \
body ...), where the key is an identifier"))))

(define (expand-remove-around! form)
  "Expand FORM, a use of `remove-around!'."
  (syntax-case form ()
    ((_ target key)
     (identifier? #'key)
     #`((abi remove-around!)
        #,(or (and=> (operation-behind #'target form) operation-info-variable)
              #'((abi checked-operation) target 'remove-around!))
        'key))
    (_ (reject form #f "expected (remove-around! operation key), where the key \
is an identifier"))))
