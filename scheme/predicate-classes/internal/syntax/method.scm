;;; The methods of a declaration, as procedures.

(define-module (predicate-classes internal syntax method)
  #:use-module (predicate-classes internal report text)
  #:use-module (predicate-classes internal syntax info)
  #:use-module (predicate-classes internal syntax instance-form)
  #:use-module (predicate-classes internal syntax meaning)
  #:use-module (predicate-classes internal syntax predicate)
  #:use-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal syntax suspend)
  #:export (borrowed-names
            declaration-site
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

(define (suspended-method suspend declaration method instance snapshot)
  "Return what SUSPEND makes of METHOD.  INSTANCE and SNAPSHOT are as for
`body-region'."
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
                                  (declaration-methods declaration))))
