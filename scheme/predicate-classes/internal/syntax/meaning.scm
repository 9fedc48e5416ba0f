;;; Which class or operation an identifier means.
;;;
;;; Classes may share an operation's name, and each declaration that spells it
;;; decides its meaning from there on.  The expander handles all definitions of
;;; a unit before any expression, so the name keeps a history.  Each declaration
;;; also leaves a mark among the expressions.  A use goes by the last mark that
;;; the expander has passed, or before the first by its place in the source.

(define-module (predicate-classes internal syntax meaning)
  #:use-module (predicate-classes internal run rebinding)
  #:use-module (predicate-classes internal syntax info)
  #:use-module (predicate-classes internal syntax names)
  #:use-module (predicate-classes internal syntax place)
  #:use-module (predicate-classes internal syntax tools)
  #:export (explain-early-use
            lookup-class
            meaning-at
            names-class?
            names-to-undo
            operation-behind
            operation-binding
            operation-meaning
            reach-operations
            rebind-operation
            shadow-operation
            undoable))

(define (lookup id wanted?)
  (let* ((transformer (and (identifier? id) (binding-of id 'macro)))
         (info (and transformer (transformer-info transformer))))
    (and (wanted? info) info)))

(define (names-class? id)
  "In a macro: return true if ID is the name of a class."
  (and (lookup id class-info?) #t))

(define (lookup-class form id)
  "Return what is known of the class named ID, a part of FORM, or reject it."
  (check-syntax (lookup id class-info?) form id
                "~s is not a class; define it with define-class, or import it, \
before this form"
                id))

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
  "Return the operation that the operation name NAME means in FORM."
  (or (operation-name-reached name)
      (cdar (history-at (operation-name-history name) (syntax-source form)))))

(define (operation-meaning id form)
  "In a macro: return the operation that ID names in FORM, or #f."
  (and=> (lookup id operation-name?) (lambda (name) (meaning-at name form))))

(define (operation-behind id form)
  "Like `operation-meaning', also for a macro that stands in front of an operation,
as + does of `add'."
  (operation-meaning (or (and=> (and (identifier? id) (binding-of id 'macro))
                                (lambda (transformer)
                                  (procedure-property transformer
                                                      'dispatch-operation)))
                         id)
                     form))

;;; Changing a meaning.

(define (operation-binding operation)
  "Return an expression that makes a copy of the operation info OPERATION."
  #`((abi make-operation-info)
     #,@(map (lambda (field) (constant (field operation)))
             (list operation-info-name operation-info-arity
                   operation-info-required? operation-info-documentation))
     #,@(map (lambda (field)
               (and (field operation) #`(syntax #,(field operation))))
             (list operation-info-class operation-info-variable
                   operation-info-value operation-info-procedure
                   operation-info-trailing))
     #,(constant (operation-info-parameters operation))
     #,(constant (operation-info-variables operation))
     #,(and=> (operation-info-prober operation)
              (lambda (prober) #`(syntax #,prober)))))

(define (transformer-expression id history)
  #`((abi operation-transformer)
     (syntax #,id)
     ((abi list) #,@(map (lambda (change)
                           #`((abi cons) #,(constant (car change))
                              #,(operation-binding (cdr change))))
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

(define (only-of-class? history operation)
  (and-map (lambda (change)
             (free-identifier=? (operation-info-class (cdr change))
                                (operation-info-class operation)))
           history))

(define (rebind-operation unit id operation form tag)
  "Return a definition for UNIT that makes ID mean OPERATION from FORM on."
  (define source (syntax-source form))
  (define (define-name history)
    #`(define-apart #,tag define-syntax #,id
        #,(transformer-expression id (acons source operation history))))
  (let* ((name (lookup id operation-name?))
         (history (if name (operation-name-history name) '())))
    (cond ((top-level-unit? unit)
           (define-name (if (only-of-class? history operation)
                            '()
                            (history-in-file history source))))
          ((and name unit (in-unit? (operation-name-id name) unit)
                (same-author? id (operation-name-id name)))
           (set-operation-name-history! name (acons source operation history))
           #'(begin))
          (else (define-name history)))))

(define (reach-operations ids operations)
  "Return the mark of a declaration that makes IDS mean OPERATIONS.  It is an
expression that does nothing."
  (deferred
    (lambda ()
      (for-each (lambda (id operation)
                  (and=> (lookup id operation-name?)
                         (lambda (name)
                           (set-operation-name-reached! name operation))))
                ids operations)
      #'(if #f #f))))

(define (explain-early-use unit ids operations?)
  "Return a form that gives the macros IDS a name that says what went wrong, if
UNIT is at top level.  OPERATIONS? says that they are operations."
  ;; An assignment, or the compiler would give early uses the first value.
  #`(begin
      #,@(map (lambda (id)
                (assignment (syntax->datum id)
                            #`((abi renamed-macro) '#,id #,operations?)))
              (if (top-level-unit? unit)
                  (filter (negate introduced?) ids)
                  '()))))

;;; Keeping the names as they were when a top-level definition fails to run.

(define (names-to-undo unit ids)
  "Note the bindings of IDS, which a definition in UNIT is about to change.
Return their names for `undoable'."
  (let ((names (if (top-level-unit? unit)
                   (syntax->datum (filter (negate introduced?) ids))
                   '())))
    (unless (null? names)
      (note-former-bindings! names))
    names))

(define (undoable names expression)
  "Return EXPRESSION, such that NAMES get their former bindings if it fails."
  (if (null? names)
      expression
      #`((abi call-with-former-bindings) (lambda () #,expression)
         #,(constant names))))
