;;; Which class or operation a name means, and what a use of it expands into.
;;;
;;; Classes may share an operation's name, and each declaration that spells it
;;; decides its meaning from there on.  The expander handles all definitions of
;;; a unit before any expression, so the name keeps a history.  Each declaration
;;; also leaves a mark among the expressions.  A use goes by the last mark that
;;; the expander has reached, or before the first by its place in the source.

(define-module (predicate-classes kernel syntax operations)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel syntax names)
  #:use-module (predicate-classes kernel syntax scopes)
  #:use-module (predicate-classes kernel syntax tools)
  #:use-module (predicate-classes kernel text)
  #:use-module (srfi srfi-1)
  #:export (class-named early-procedure early-procedure-for expand-class-use
            expand-operation-use expand-qualified-use general-call lookup-class
            of-class? operation-meaning operation->syntax reach-operations
            rebind-operation shadow-operation))

(define (lookup id wanted?)
  (let ((info (and=> (binding-of id 'macro) transformer-info)))
    (and (wanted? info) info)))

(define (class-named id)
  "In a macro: return what is known of the class named ID, or #f."
  (lookup id class-info?))

(define (lookup-class form id)
  "Like `class-named', but reject ID, a part of FORM, if it names no class."
  (check-syntax (class-named id) form id "~s is not a class; define it with \
define-class, or import it, before this form" id))

(define (of-class? operation class)
  "Return true if OPERATION is of the class that the identifier CLASS holds."
  (free-identifier=? (operation-class operation) class))

;;; Shared names.

(define (later-source? a b)
  (define (difference key) (- (assq-ref a key) (assq-ref b key)))
  (and (pair? a) (pair? b)
       (equal? (assq-ref a 'filename) (assq-ref b 'filename))
       (positive? (difference (if (zero? (difference 'line)) 'column 'line)))))

(define (history-at history source)
  (if (and (pair? (cdr history)) (later-source? (caar history) source))
      (history-at (cdr history) source)
      history))

(define (meaning-at name form)
  (or (shared-reached name)
      (cdar (history-at (shared-history name) (syntax-source form)))))

(define (operation-meaning id form)
  "In a macro: return the operation that ID names in FORM, or #f."
  (and=> (lookup id shared-name?) (lambda (name) (meaning-at name form))))

(define (operation->syntax operation)
  "Return OPERATION as a form for `quote-syntax'."
  (map (lambda (field)
         (if (identifier? field)
             field
             (datum->syntax #'here (syntax->datum field))))
       operation))

(define (name-expression id history)
  (define (add change older)
    #`((abi acons) #,(constant (car change))
       (quote-syntax #,(operation->syntax (cdr change))) #,older))
  #`((abi operation-transformer) (quote-syntax #,id)
     #,(fold-right add #''() history)))

(define (shadow-operation id operation)
  "Return a `let-syntax' binding that makes ID mean OPERATION."
  #`(#,id #,(name-expression id (acons #f operation '()))))

(define (history-in-file history source)
  ;; At top level, only forms of the same file can still be waiting.
  (let keep ((history (if (and source (assq-ref source 'filename))
                          (history-at history source)
                          '())))
    (cond ((null? history) '())
          ((later-source? source (caar history))
           (cons (car history) (keep (cdr history))))
          (else (list (car history))))))

(define (rebind-operation unit id operation form tag new?)
  "Return a definition for UNIT that makes ID mean OPERATION from FORM on.  A
NEW? operation hides any from outside a body, in the whole of it."
  (define name (lookup id shared-name?))
  (define source (syntax-source form))
  (define (define-name history)
    (define-macro-apart tag id
      (name-expression id (acons source operation history))))
  (define (visible history)
    (if new? (alist-delete 'outside history eq?) history))
  (cond ((not name) (define-name '()))
        ((top-level-unit? unit)
         (define-name (if (every (lambda (change)
                                   (of-class? (cdr change)
                                              (operation-class operation)))
                                 (shared-history name))
                          '()
                          (history-in-file (shared-history name) source))))
        ((and (memq (unit-rib unit) (ribs (shared-id name)))
              (equal? (marks id) (marks (shared-id name))))
         (set-shared-history! name (acons source operation
                                          (visible (shared-history name))))
         #'(begin))
        (else (define-name (visible (acons 'outside (meaning-at name form)
                                           '()))))))

(define (reach-operations ids operations expression)
  "Return EXPRESSION as the mark from which on IDS mean OPERATIONS."
  (deferred
    (lambda (expression)
      (for-each (lambda (id operation)
                  (and=> (lookup id shared-name?)
                         (lambda (name) (set-shared-reached! name operation))))
                ids operations)
      expression)
    expression))

;;; Uses.

;; A seam.  Its transformer gets an operation paired with a count of arguments,
;; and returns the identifier of a procedure that takes such calls, or #f.
(define-syntax-parameter early-procedure (const #f))

(define (early-procedure-for operation count)
  "In a macro: return what `early-procedure' has for OPERATION and COUNT."
  ((binding-of #'early-procedure 'macro) (cons operation count)))

(define (general-call operation scope hidden arguments)
  "Return a call that lets the core choose.  The method gets the list HIDDEN
before ARGUMENTS.  All of these are identifiers or constants."
  #`(#,(case (length arguments)
         ((1) #`((abi %choose-1) #,operation #,scope #,@arguments))
         ((2) #`((abi %choose-2) #,operation #,scope #,@arguments))
         ((3) #`((abi %choose-3) #,operation #,scope #,@arguments))
         ((4) #`((abi %choose-4) #,operation #,scope #,@arguments))
         ;; Up to DIRECT_LIMIT in dispatch/search.h.
         ((0 5 6 7) #`((abi %choose) #,operation #,scope #,@arguments))
         (else #`((abi %choose/list) #,operation #,scope
                  ((abi list) #,@arguments))))
     #,@hidden #,@arguments))

(define (expand-operation-use name form)
  "Expand FORM, a use of the operation name NAME."
  (define operation (meaning-at name form))
  (define arity (operation-arity operation))
  (define scope (and (not (operation-procedure operation)) (current-scope)))
  (define (call arguments)
    (let* ((ids (generate-temporaries arguments))
           (count (length ids))
           (procedure (or (early-procedure-for operation count)
                          (and (= count arity) (not (in-layer-region?))
                               (operation-prober operation)))))
      (when (< count arity)
        (warn-about form "~a takes at least ~a, but this call gives ~a; add \
the missing ones" (car (syntax->list form)) (plural arity "argument") count))
      #`((lambda #,ids
           #,(if procedure
                 #`(#,procedure #,scope #,@ids)
                 (general-call (operation-variable operation) scope (list scope)
                               ids)))
         #,@arguments)))
  (call-or-value form call (const (list (operation-value operation) scope))))

(define (expand-qualified-use procedure value region form)
  "Expand FORM, a use of a qualified function; see `qualified-transformer'."
  (let ((scope (if region (region-scope region) (current-scope))))
    (call-or-value form
                   (lambda (arguments) #`(#,procedure #,scope #,@arguments))
                   (lambda () #`(#,value #,scope)))))

(define (expand-class-use class form)
  "Expand FORM, a use of the name of CLASS."
  (check-syntax (identifier? form) form #f "a class is no procedure; call one \
of its operations (~a), use instance-of?, or import the form around this one"
                (join (map operation-name (class-operations class)) ", "))
  (class-variable class))
