;;; What the macros know of the names of classes and operations, and of the
;;; options that features add.  Compiled programs load this too.

(define-module (predicate-classes kernel run bindings)
  #:use-module (srfi srfi-9)
  #:export (class-arity class-info? class-late? class-minimal class-operations
            class-variable define-lazy-syntax define-option! feature-keywords
            feature-option make-class-info make-operation-info make-shared-name
            operation-arity operation-class operation-documentation
            operation-name operation-parameters operation-prober
            operation-procedure operation-required? operation-trailing
            operation-value operation-variable operation-variables renamed-macro
            set-shared-history! set-shared-reached! shared-history shared-id
            shared-name? shared-reached syntax->list transformer-info))

(define-syntax-rule (define-lazy-syntax name expand documentation)
  "Define NAME as a macro that the autoloaded procedure EXPAND expands."
  (define-syntax name (lambda (form) documentation (expand form))))

(define options '())

(define (define-option! where keyword procedure)
  "A seam: let a feature's PROCEDURE deal with the option KEYWORD.  WHERE is the
symbol class, method, instance or removal."
  (set! options (cons (list where keyword procedure) options)))

(define (feature-keywords where)
  "Return the keywords of the options that features have WHERE."
  (map cadr (filter (lambda (option) (eq? (car option) where)) options)))

(define (feature-option where form given part)
  "If the alist GIVEN has an option that a feature has WHERE, call its procedure
on FORM, the option's value and PART.  Else return #f."
  (or-map (lambda (option)
            (and=> (and (eq? (car option) where) (assq (cadr option) given))
                   (lambda (pair) ((caddr option) form (cdr pair) part))))
          options))

(define (syntax->list form)
  "Return the list of the subforms of FORM, or #f if it is no proper list."
  (syntax-case form ()
    ((item ...) #'(item ...))
    (_ #f)))

;;; What is known of an operation is a list, so an expansion can quote it whole.

(define* (make-operation-info name arity required? documentation class variable
                              value #:optional procedure trailing
                              (parameters (make-list arity '_)) variables
                              prober)
  "Return what macros know of an operation."
  (list name arity required? documentation class variable value procedure
        trailing parameters variables prober))

(define-syntax-rule (define-fields (name index convert text) ...)
  (begin (define (name info) text (convert (list-ref info index))) ...))

(define (identifier field) (and (identifier? field) field))

(define-fields
  (operation-name 0 syntax->datum "The operation's name, a symbol.")
  (operation-arity 1 syntax->datum "The number of its positions.")
  (operation-required? 2 syntax->datum "Whether it has no default.")
  (operation-documentation 3 syntax->datum "Its docstring.")
  (operation-class 4 identifier "The variable that holds its class.")
  (operation-variable 5 identifier "The variable that holds the operation.")
  (operation-value 6 identifier "What makes it a procedure, given a scope.")
  (operation-procedure 7 identifier "The procedure of a late one, or #f.")
  (operation-trailing 8 identifier "The procedure of #:trailing, or #f.")
  (operation-parameters 9 syntax->datum "A name for each position.")
  (operation-variables 10 syntax->datum "Each one's variable's index, or #f.")
  (operation-prober 11 identifier "What calls it by its probe, or #f."))

(define-record-type <class-info>
  (make-class-info variable arity minimal operations late?)
  class-info?
  (variable class-variable)
  (arity class-arity)
  (minimal class-minimal)
  (operations class-operations)
  (late? class-late?))

;; The name of an operation, which classes may share (syntax/operations.scm).
(define-record-type <shared-name>
  (make-shared-name id history reached)
  shared-name?
  (id shared-id)
  (history shared-history set-shared-history!) ;(source . operation) ...
  (reached shared-reached set-shared-reached!))

;; From the transformer of one of our macros to what it stands for.
(define transformer-info (make-object-property))

;; Code that was expanded before a name became a macro calls the macro itself.
;; Guile then prints its name, which is the only place where advice can go.
(define (renamed-macro name operation?)
  "Return the macro NAME of the current module, under a name that explains an
early use.  OPERATION? says that it is an operation."
  (let ((macro (module-ref (current-module) name #f)))
    (if (macro? macro)
        (make-syntax-transformer
         (string->symbol
          (simple-format #f "~a is used by code that came before its \
definition. Put the definition first, ~aor evaluate that code again"
                         name
                         (if operation? "give its class #:binding late, " "")))
         'macro (macro-binding macro))
        macro)))
