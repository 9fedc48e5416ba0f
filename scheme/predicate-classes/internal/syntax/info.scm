;;; What the macros know of classes and operations, and where they keep it.

(define-module (predicate-classes internal syntax info)
  #:use-module (srfi srfi-9)
  #:export (class-info-arity
            class-info-late?
            class-info-minimal
            class-info-operations
            class-info-variable
            class-info?
            make-class-info
            make-operation-info
            make-operation-name
            operation-info-arity
            operation-info-class
            operation-info-documentation
            operation-info-name
            operation-info-parameters
            operation-info-prober
            operation-info-procedure
            operation-info-required?
            operation-info-trailing
            operation-info-value
            operation-info-variable
            operation-info-variables
            operation-name-history
            operation-name-id
            operation-name-reached
            operation-name?
            set-operation-name-history!
            set-operation-name-reached!
            set-transformer-info!
            transformer-info))

(define-record-type <class-info>
  (make-class-info variable arity minimal operations late?)
  class-info?
  (variable class-info-variable)        ;the identifier that holds the class
  (arity class-info-arity)
  (minimal class-info-minimal)
  (operations class-info-operations)
  (late? class-info-late?))

(define-record-type <operation-info>
  (%make-operation-info name arity required? documentation class variable value
                        procedure trailing parameters variables prober)
  operation-info?
  (name operation-info-name)
  (arity operation-info-arity)
  (required? operation-info-required?)
  (documentation operation-info-documentation)
  (class operation-info-class)          ;the identifier that holds the class,
  (variable operation-info-variable)    ;the operation,
  (value operation-info-value)          ;what makes it a procedure,
  (procedure operation-info-procedure)  ;the procedure of a late one, or #f,
  (trailing operation-info-trailing)    ;and its #:trailing procedure, or #f
  ;; For each position, a name; and the index of its class variable or #f.
  (parameters operation-info-parameters)
  (variables operation-info-variables)  ;#f if an early release compiled it
  (prober operation-info-prober))       ;what calls it by its probe, or #f

(define* (make-operation-info name arity required? documentation class variable
                              value #:optional procedure trailing
                              (parameters (make-list arity '_)) variables
                              prober)
  "Return what macros know of an operation."
  (%make-operation-info name arity required? documentation class variable value
                        procedure trailing parameters variables prober))

;; What the name of an operation is bound to; see syntax/meaning.scm.
(define-record-type <operation-name>
  (make-operation-name id history reached)
  operation-name?
  (id operation-name-id)
  ;; Pairs of a source location or #f and an operation, newest first.
  (history operation-name-history set-operation-name-history!)
  ;; The operation of the last declaration that the expander has passed, or #f.
  (reached operation-name-reached set-operation-name-reached!))

(define infos (make-weak-key-hash-table))

(define (transformer-info transformer)
  "Return the class info or operation name that TRANSFORMER stands for, the
symbol type-variable, or #f."
  (hashq-ref infos transformer))

(define (set-transformer-info! transformer info)
  "Make TRANSFORMER stand for INFO."
  (hashq-set! infos transformer info))
