;;; One declaration as expressions: for its methods, its site and its instance.

(define-module (predicate-classes internal syntax method)
  #:use-module (predicate-classes internal report text)
  #:use-module (predicate-classes internal syntax for-all)
  #:use-module (predicate-classes internal syntax info)
  #:use-module (predicate-classes internal syntax instance-form)
  #:use-module (predicate-classes internal syntax meaning)
  #:use-module (predicate-classes internal syntax predicate)
  #:use-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal syntax suspend)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module ((srfi srfi-1) #:select (map))
  #:export (borrowed-names
            declaration-site
            generic-instance
            instance-expression
            lone-instance
            method-procedures
            suspended-method
            with-own-names))

(define (backtrace-name declaration method)
  (string->symbol
   (clip (text "~a@~a" (method-name method)
               (join (map syntax-text (declaration-head declaration)) "/"))
         80)))

(define (borrowed-names declaration)
  "Return the methods of DECLARATION whose spelling means an operation of
another class here."
  (filter (lambda (method)
            (let ((meaning (operation-meaning (method-id method)
                                              (declaration-source
                                               declaration))))
              (and meaning
                   (not (free-identifier=? (operation-info-class meaning)
                                           (declaration-class declaration))))))
          (declaration-methods declaration)))

(define (with-own-names declaration expression)
  "Return EXPRESSION, in which the `borrowed-names' mean DECLARATION's own."
  (let ((methods (borrowed-names declaration)))
    (if (null? methods)
        expression
        #`(let-syntax #,(map shadow-operation (map method-id methods)
                             (map method-operation methods))
            (let () #,expression)))))

(define (argument-variables declaration operation arguments)
  ;; Each of ARGUMENTS, after the type variable that is its whole type, or #f.
  (map (lambda (variable argument)
         (cons (and variable
                    (whole-variable (list-ref (declaration-predicates declaration)
                                              variable)
                                    (declaration-variables declaration)))
               argument))
       (or (operation-info-variables operation) '())
       arguments))

(define (suspended-method suspend declaration method instance snapshot)
  "Return what SUSPEND makes of METHOD.  INSTANCE and SNAPSHOT are as for
`body-region'."
  (let* ((operation (method-operation method))
         (arity (operation-info-arity operation)))
    (define (with-types parameters body)
      (if (names-arguments? (method-expression method) arity)
          (with-argument-types (argument-variables declaration operation
                                                   parameters)
                               parameters body)
          body))
    (suspend (method-expression method)
             (backtrace-name declaration method)
             (text "the method for ~a of the instance ~a~a" (method-name method)
                   (clip (syntax-text (declaration-head declaration)) 100)
                   (place-text (declaration-source declaration)))
             (list arity)
             (lambda (caller parameters body)
               (body-region caller
                            (cons (declaration-class declaration)
                                  (declaration-requires declaration))
                            (const (with-types parameters body))
                            #:operation operation #:instance instance
                            #:snapshot snapshot))
             #:trailing (operation-info-trailing operation))))

(define (method-procedures declaration instance)
  "Return an expression for each method of DECLARATION, whose instance the
expression INSTANCE gives."
  (map (lambda (method)
         (with-own-names declaration
                         (suspended-method suspend declaration method instance
                                           #f)))
       (declaration-methods declaration)))

(define (declaration-site declaration)
  "Return a constant for the site of DECLARATION."
  (site-expression (declaration-source declaration)
                   (declaration-predicates declaration)
                   #:methods (map method-name
                                  (declaration-methods declaration))
                   #:variables (variable-bounds
                                (declaration-variables declaration))))

(define (with-named-arguments declaration method procedure)
  ;; Where METHOD does not name its arguments, their types need names for them.
  (let* ((operation (method-operation method))
         (expression (method-expression method))
         (ids (parameter-names (operation-info-arity operation)))
         (arguments (argument-variables declaration operation ids)))
    (if (and (or-map car arguments)
             (not (names-arguments? expression (length ids)))
             (or (not (identifier? expression))
                 (whole-variable expression
                                 (declaration-variables declaration))))
        #`(lambda (scope #,@ids . more)
            ((abi apply) #,@(with-argument-types arguments '() (list procedure))
             scope #,@ids more))
        procedure)))

(define* (generic-instance declaration top-level? #:optional (wrap identity))
  "Return an expression for the instance of DECLARATION, which has type
variables.  WRAP may put the expression of each method inside another."
  (generic-expression
   #`((abi make-generic-instance) #,(declaration-class declaration)
      #,(declaration-site declaration) #,top-level?
      ((abi list) #,@(declaration-requires declaration)))
   (declaration-variables declaration)
   (declaration-predicates declaration)
   (lambda (instance)
     (map (lambda (method procedure)
            (wrap (with-named-arguments declaration method procedure)))
          (declaration-methods declaration)
          (method-procedures declaration instance)))))

(define (instance-expression declaration maker methods)
  "Return a call of MAKER, which is like `make-instance', for DECLARATION and the
expressions METHODS."
  #`(#,maker #,(declaration-class declaration) #,(declaration-site declaration)
             ((abi list) #,@(declaration-requires declaration))
             ((abi list) #,@(map predicate-expression
                                 (declaration-predicates declaration))
              #,@methods)))

(define (lone-instance declaration top-level?)
  "Return an expression for the instance of DECLARATION, which is a double unless
TOP-LEVEL?."
  (let ((instance #'#{% instance}#))
    (if (generic? declaration)
        (generic-instance declaration top-level?)
        #`(letrec ((#,instance
                    #,(instance-expression
                       declaration
                       (if top-level? #'(abi make-instance) #'(abi make-double))
                       (method-procedures declaration instance))))
            #,instance))))
