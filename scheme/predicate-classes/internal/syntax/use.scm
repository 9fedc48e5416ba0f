;;; Expanding a use of a class, an operation or a qualified function.

(define-module (predicate-classes internal syntax use)
  #:use-module (predicate-classes internal report text)
  #:use-module (predicate-classes internal syntax call)
  #:use-module (predicate-classes internal syntax info)
  #:use-module (predicate-classes internal syntax meaning)
  #:use-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal syntax tools)
  #:export (expand-class-use
            expand-operation-use
            expand-qualified-use))

(define (expand-class-use info form)
  "Expand FORM, a use of the name of the class INFO."
  (check-syntax (identifier? form) form #f
                "a class is no procedure; call one of its operations (~a), \
or use instance-of?"
                (join (map operation-info-name (class-info-operations info))
                      ", "))
  (class-info-variable info))

(define (expand-call form written operation arguments)
  (when (< (length arguments) (operation-info-arity operation))
    (warn-about form "~a takes at least ~a, but this call gives ~a; add the \
missing ones" written (plural (operation-info-arity operation) "argument")
                (length arguments)))
  (let ((ids (generate-temporaries arguments)))
    #`((lambda #,ids
         #,(operation-call operation (operation-scope operation) ids))
       #,@arguments)))

(define (operation-scope operation)
  (and (not (operation-info-procedure operation)) (current-scope)))

(define (expand-operation-use name form)
  "Expand FORM, a use of the operation name NAME."
  (let ((operation (meaning-at name form)))
    (syntax-case form ()
      ((written argument ...)
       (expand-call form #'written operation #'(argument ...)))
      (_ (identifier? form)
         #`(#,(operation-info-value operation) #,(operation-scope operation)))
      (_ (reject form #f "the arguments are not a list")))))

(define (expand-qualified-use procedure value region form)
  "Expand FORM, a use of a qualified function; see `qualified-transformer'."
  (let ((scope (if region (region-scope region) (current-scope))))
    (syntax-case form ()
      ((_ argument ...) #`(#,procedure #,scope argument ...))
      (_ (identifier? form) #`(#,value #,scope))
      (_ (reject form #f "the arguments are not a list")))))
