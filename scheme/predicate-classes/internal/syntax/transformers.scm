;;; The macros that the names of classes, operations and qualified functions are
;;; bound to.  A compiled program makes these when it is loaded, so the code
;;; that expands their uses is only loaded for the first use.

(define-module (predicate-classes internal syntax transformers)
  #:use-module (predicate-classes internal syntax info)
  #:autoload (predicate-classes internal syntax use)
  (expand-class-use
   expand-operation-use
   expand-qualified-use)
  #:export (class-transformer
            explain-early-use!
            operation-transformer
            qualified-transformer
            renamed-macro
            type-variable-transformer))

(define (finish transformer info documentation)
  (when info
    (set-transformer-info! transformer info))
  (when documentation
    (set-procedure-property! transformer 'documentation documentation))
  transformer)

(define* (class-transformer variable arity minimal operations documentation
                            #:optional late?)
  "Return the macro for the name of the class that VARIABLE holds."
  (let ((info (make-class-info variable arity minimal operations late?)))
    (finish (lambda (form) (expand-class-use info form)) info documentation)))

(define (operation-transformer id history)
  "Return the macro for the operation name ID, with HISTORY as its meanings."
  (let* ((name (make-operation-name id history #f))
         (operation (cdar history))
         (transformer (lambda (form) (expand-operation-use name form))))
    ;; Editors show these, as they do the patterns of `syntax-rules'.
    (set-procedure-property! transformer 'patterns
                             (list (operation-info-parameters operation)))
    (finish transformer name (operation-info-documentation operation))))

(define* (qualified-transformer procedure value documentation #:optional region)
  "Return the macro for a qualified function.  The identifier PROCEDURE takes a
scope and the arguments, and VALUE makes an ordinary procedure from a scope.
That is the scope of the call, or of REGION."
  (finish (lambda (form) (expand-qualified-use procedure value region form))
          #f documentation))

;;; Code that was expanded before a name became a macro calls the macro itself.
;;; Guile then says "Wrong type to apply" and prints the macro's name, so that
;;; name is the only place where advice can go.

(define (renamed-macro name operation?)
  "Return the macro NAME of the current module, under a name that explains an
early use.  OPERATION? says that it is an operation."
  (let ((macro (module-ref (current-module) name #f)))
    (if (macro? macro)
        (make-syntax-transformer
         (string->symbol
          (string-append (symbol->string name)
                         " is used by code that came before its definition. "
                         "Put the definition first, "
                         (if operation? "give its class #:binding late, " "")
                         "or evaluate that code again"))
         'macro (macro-binding macro))
        macro)))

(define (explain-early-use! names)
  "Rename the macros that NAMES are bound to in the current module."
  (for-each (lambda (name)
              (when (macro? (module-ref (current-module) name #f))
                (module-define! (current-module) name (renamed-macro name #f))))
            names))

(define (type-variable-transformer expression)
  "Return the macro for a type variable in a body, where EXPRESSION gives its
predicate.  So a body that does not use the variable pays nothing for it."
  (define transformer
    (make-variable-transformer
     (lambda (form)
       (syntax-case form (set!)
         ((set! id _)
          (syntax-violation 'set! "a type variable cannot be assigned" form #'id))
         ((_ . arguments) #`(#,expression . arguments))
         (_ expression)))))
  (set-transformer-info! transformer 'type-variable)
  transformer)
