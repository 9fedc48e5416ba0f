;;; The macros that the names of classes, operations and qualified functions
;;; are bound to, and what other macros can learn from them.

(define-module (predicate-classes internal syntax transformers)
  #:use-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (predicate-classes internal report text)
  #:use-module (srfi srfi-9)
  #:export (class-info
            class-info-arity
            class-info-minimal
            class-info-operations
            class-info-variable
            class-transformer
            explain-early-use
            explain-early-use!
            lookup-class
            make-operation-info
            operation-binding
            operation-call
            operation-info-arity
            operation-info-class
            operation-info-documentation
            operation-info-name
            operation-info-required?
            operation-info-value
            operation-info-variable
            operation-meaning
            operation-transformer
            qualified-transformer
            rebind-operation
            shadow-operation))

(define-record-type <class-info>
  (make-class-info variable arity minimal operations)
  class-info?
  (variable class-info-variable)        ;the identifier that holds the class
  (arity class-info-arity)
  (minimal class-info-minimal)
  (operations class-info-operations))

(define-record-type <operation-info>
  (%make-operation-info name arity required? documentation class variable value)
  operation-info?
  (name operation-info-name)
  (arity operation-info-arity)
  (required? operation-info-required?)
  (documentation operation-info-documentation)
  (class operation-info-class)          ;the identifier that holds the class,
  (variable operation-info-variable)    ;the operation,
  (value operation-info-value))         ;and what makes it a procedure

;; A procedure, for the constructor itself would be inlined into programs.
(define (make-operation-info . fields)
  "Return what macros know of an operation, from its FIELDS in order."
  (apply %make-operation-info fields))

;; Classes may share an operation's name, and each declaration that spells it
;; decides its meaning from there on.  The expander handles all definitions of a
;; body, `begin' or library before any expression, so the name keeps a history
;; and a use looks up its own place in that.
(define-record-type <operation-name>
  (make-operation-name id history)
  operation-name?
  (id operation-name-id)
  ;; Pairs of a source location or #f and an operation, newest first.
  (history operation-name-history set-operation-name-history!))

(define infos (make-weak-key-hash-table))

(define (register! info documentation transformer)
  (hashq-set! infos transformer info)
  (documented documentation transformer))

(define (lookup id wanted?)
  (let* ((transformer (and (identifier? id) (binding-of id 'macro)))
         (info (and transformer (hashq-ref infos transformer))))
    (and (wanted? info) info)))

;;; Classes.

(define (class-transformer variable arity minimal operations documentation)
  "Return the macro for the name of the class that VARIABLE holds."
  (register! (make-class-info variable arity minimal operations)
             documentation
             (lambda (form)
               (check-syntax (identifier? form) form #f
                             "a class is no procedure; call one of its \
operations (~a), or use instance-of?"
                             (join (map operation-info-name operations) ", "))
               variable)))

(define (class-info id)
  "In a macro: return what is known of the class named ID, or #f."
  (lookup id class-info?))

(define (lookup-class form id)
  "Like `class-info', but reject ID, a part of FORM, if it names no class."
  (check-syntax (class-info id) form id
                "~s is not a class; define it with define-class, or import it, \
before this form"
                id))

;;; Operations.

(define (later-source? a b)
  (and a b
       (equal? (assq-ref a 'filename) (assq-ref b 'filename))
       (let ((line (- (assq-ref a 'line) (assq-ref b 'line))))
         (or (positive? line)
             (and (zero? line)
                  (> (assq-ref a 'column) (assq-ref b 'column)))))))

(define (history-at history source)
  (if (and (pair? (cdr history)) (later-source? (caar history) source))
      (history-at (cdr history) source)
      history))

(define (meaning-at name form)
  (cdar (history-at (operation-name-history name) (syntax-source form))))

(define (operation-meaning id form)
  "In a macro: return the operation that ID names in FORM, or #f."
  (and=> (lookup id operation-name?) (lambda (name) (meaning-at name form))))

(define (operation-call operation scope arguments)
  "Return a call of OPERATION in SCOPE.  All of these are identifiers."
  #`(#,(case (length arguments)
         ((1) #`((abi %choose-1) #,operation #,scope #,@arguments))
         ((2) #`((abi %choose-2) #,operation #,scope #,@arguments))
         ;; Up to DIRECT_LIMIT in src/dispatch.c.
         ((0 3 4 5 6 7) #`((abi %choose) #,operation #,scope #,@arguments))
         (else #`((abi %choose/list) #,operation #,scope
                  ((abi list) #,@arguments))))
     #,scope #,@arguments))

(define (expand-operation-call operation arguments)
  (let ((ids (generate-temporaries arguments)))
    #`((lambda #,ids
         #,(operation-call (operation-info-variable operation) (current-scope)
                           ids))
       #,@arguments)))

(define (operation-transformer id history)
  "Return the macro for the operation name ID, with HISTORY as its meanings."
  (let ((name (make-operation-name id history)))
    (register! name (operation-info-documentation (cdar history))
               (lambda (form)
                 (let ((operation (meaning-at name form)))
                   (syntax-case form ()
                     ((_ argument ...)
                      (expand-operation-call operation #'(argument ...)))
                     (_ (identifier? form)
                        #`(#,(operation-info-value operation)
                           #,(current-scope)))
                     (_ (reject form #f "the arguments are not a list"))))))))

(define (operation-binding operation)
  "Return an expression that makes a copy of the operation info OPERATION."
  #`((abi make-operation-info)
     #,@(map (lambda (field) (constant (field operation)))
             (list operation-info-name operation-info-arity
                   operation-info-required? operation-info-documentation))
     #,@(map (lambda (field) #`(syntax #,(field operation)))
             (list operation-info-class operation-info-variable
                   operation-info-value))))

(define (transformer-expression id history)
  #`((abi operation-transformer)
     (syntax #,id)
     ((abi list) #,@(map (lambda (entry)
                     #`((abi cons) #,(constant (car entry))
                             #,(operation-binding (cdr entry))))
                   history))))

(define (shadow-operation id operation)
  "Return a `let-syntax' binding that makes ID mean OPERATION."
  #`(#,id #,(transformer-expression id (acons #f operation '()))))

(define (history-in-file history source)
  ;; At top level, only forms of the same file can still be waiting.
  (let ((file (and source (assq-ref source 'filename))))
    (let keep ((history (if file (history-at history source) '())))
      (cond ((null? history) '())
            ((and (later-source? source (caar history)) (pair? (cdr history)))
             (cons (car history) (keep (cdr history))))
            (else (list (car history)))))))

(define (rebind-operation id operation source tag)
  "Return a definition that makes ID mean OPERATION from SOURCE on."
  (define (define-name history)
    #`(begin
        (define-apart #,tag define-syntax #,id
          #,(transformer-expression id (acons source operation history)))))
  (let* ((name (lookup id operation-name?))
         (history (if name (operation-name-history name) '())))
    (if name
        (if-top-level
         (lambda ()
           (define-name (if (and-map (lambda (entry)
                                       (free-identifier=?
                                        (operation-info-class (cdr entry))
                                        (operation-info-class operation)))
                                     history)
                            '()
                            (history-in-file history source))))
         (lambda ()
           (if (equal? (author id) (author (operation-name-id name)))
               (if-same-body (operation-name-id name)
                             (lambda ()
                               (set-operation-name-history!
                                name (acons source operation history))
                               #'(begin))
                             (lambda () (define-name history)))
               (define-name history))))
        (define-name '()))))

;;; Qualified functions.

(define* (qualified-transformer procedure value documentation #:optional region)
  "Return the macro for a qualified function.  The identifier PROCEDURE takes a
scope and the arguments, and VALUE makes an ordinary procedure from a scope.
That is the scope of the call, or of REGION."
  (documented documentation
              (lambda (form)
                (let ((scope (if region (region-scope region) (current-scope))))
                  (syntax-case form ()
                    ((_ argument ...) #`(#,procedure #,scope argument ...))
                    (_ (identifier? form) #`(#,value #,scope))
                    (_ (reject form #f "the arguments are not a list")))))))

;;; Code that was expanded before a name became a macro calls the macro itself.
;;; Guile then says "Wrong type to apply" and prints the macro's name, so that
;;; name is the only place where advice can go.

(define (explain-early-use ids variable)
  "Return a form that gives the macros IDS a name that says what went wrong, if
VARIABLE is at top level."
  (if (global-name variable)
      #`((abi explain-early-use!) '#,(filter (negate introduced?) ids))
      #'(begin)))

(define (explain-early-use! names)
  "Rename the macros that NAMES are bound to in the current module."
  (for-each
   (lambda (name)
     (let ((macro (module-ref (current-module) name #f)))
       (when (macro? macro)
         (module-define! (current-module) name
                         (make-syntax-transformer
                          (symbol-append name (string->symbol " is used by \
code that came before its definition. Put the definition first, or evaluate \
that code again"))
                          'macro (macro-binding macro))))))
   names))
