;;; Which instances are in force at a place in the source.
;;;
;;; At run time a scope says so (src/scope.h).  Each form that changes it, a
;;; `let-instance', a method or a qualified function, binds a variable to its
;;; own.  At expansion time a region stands for such a form, and one syntax
;;; parameter holds the innermost region.

(define-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (srfi srfi-9)
  #:export (body-region
            current-scope
            declaration-scope
            region-scope
            layer-region
            next-instance
            qualifier-arguments
            specialisation-region))

(define-record-type <region>
  (make-region parent classes kind)
  region?
  (parent region-parent)
  (classes region-classes)               ;whose instances it changes
  (kind region-kind)                     ;method, specialisation or #f
  ;; Identifiers, which only get their meaning when the form is expanded.
  (variable region-variable set-region-variable!)
  (next region-next set-region-next!)     ;what next-instance passes on
  ;; What expanding the body has shown.
  (used? region-used? set-region-used!)
  (declares? region-declares? set-region-declares!)
  (closed? region-closed? set-region-closed!))

(define-syntax-parameter innermost-region (const #f))

(define (current-region)
  (let ((region ((binding-of #'innermost-region 'macro) #f)))
    ;; The code of a local macro runs before any of these variables exist.
    (and region
         (binding-of (or (region-variable region)
                         (car (syntax->list (region-next region))))
                     'lexical)
         region)))

(define (enter-region! region variable next)
  (set-region-variable! region variable)
  (set-region-next! region next)
  (const region))

(define (within region variable next body)
  #`(syntax-parameterize
        ((innermost-region
          (enter-region! '#,region #,(and variable #`(syntax #,variable))
                        (syntax #,next))))
      #,@body))

(define (check-open region)
  (when (region-closed? region)
    (error "predicate-classes: this Guile expands operands before operators")))

(define (region-scope region)
  "Return an expression for the scope in REGION, which is #f at top level."
  (cond ((not region) #f)
        ((region-variable region)
         (check-open region)
         (set-region-used! region #t)
         (region-variable region))
        (else (region-scope (region-parent region)))))

(define (current-scope)
  "In a macro: return an expression for the scope where it is used.  It is an
identifier, or #f where no local instance can be in force."
  (region-scope (current-region)))

(define (declaration-scope)
  "Like `current-scope', for a form that changes the scope."
  (let loop ((region (current-region)))
    (when region
      (check-open region)
      (set-region-declares! region #t)
      (loop (region-parent region))))
  (current-scope))

;; The expander takes the operator first, so the scope's expression can depend
;; on what the body turned out to need.  Most methods need no scope at all.
(define (bind-scope region next body scope-expression)
  #`((lambda (scope) #,(within region #'scope next body))
     #,(deferred (lambda ()
                (set-region-closed! region #t)
                (scope-expression)))))

(define (qualifier-arguments classes)
  "Return the expressions CLASSES as the arguments of a scope primitive."
  (if (<= (length classes) 4)           ;QUALIFIER_LIMIT in src/scope.c
      classes
      (list #`((abi list) #,@classes))))

(define (layer-region class make-layer body)
  "Return an expression that runs the forms BODY with a new top layer for CLASS.
MAKE-LAYER gets the expression for the outer scope and returns the layer's."
  (let ((region (make-region (current-region) (list class) #f)))
    (bind-scope region #'() body
                (lambda ()
                  (let* ((outer (current-scope))
                         (layer (make-layer outer))
                         (entry (if (region-declares? region)
                                    #`((abi %make-cell) #,layer)
                                    layer)))
                    (if outer
                        #`((abi %extend-scope) #,outer #,entry)
                        entry))))))

(define* (body-region caller classes make-body #:optional operation instance)
  "Return an expression that runs a body with the instances of CLASSES from the
scope CALLER.  MAKE-BODY gets the region and returns the list of the body's
forms.  A method gives the identifiers of its OPERATION and INSTANCE."
  (let ((region (make-region (current-region) classes (and operation 'method))))
    (bind-scope
     region
     (if operation #`(#,caller #,operation #,instance) #`(#,caller))
     (make-body region)
     (lambda ()
       (and (region-used? region)
            (let* ((caller (car (syntax->list (region-next region))))
                   (lexical (current-scope))
                   (qualifiers (qualifier-arguments classes))
                   (merged #`((abi %body-scope) #,caller #,lexical
                              #,@qualifiers)))
              #`(and (or #,caller #,lexical)
                     #,(if (region-declares? region)
                           #`((abi %own-scope) #,merged #,@qualifiers)
                           merged))))))))

(define (specialisation-region instance body)
  "Return an expression that runs BODY as that of the specialisation INSTANCE."
  (within (make-region (current-region) '() 'specialisation) #f #`(#,instance)
          body))

;; The next method gets the caller's whole scope, for it may require classes
;; that this one does not, plus what forms inside this method have changed.
(define (next-call form)
  (let loop ((region (current-region)) (changed '()))
    (check-syntax region form #f "next-instance is only allowed in a method, a \
default or the body of define/overload")
    (syntax-case (and (region-kind region) (region-next region)) ()
      ((instance) #'((abi call-next-specialisation) instance))
      ((caller operation instance)
       #`((abi call-next-instance)
          operation
          #,(if (null? changed)
                #'caller
                #`((abi %body-scope) #,(current-scope) caller
                   #,@(qualifier-arguments changed)))
          instance))
      (_ (loop (region-parent region) (append (region-classes region) changed))))))

(define-syntax next-instance
  (lambda (form)
    "(next-instance argument ...)

In a method, call the same operation from the next matching instance on; in an
overload, call the next best specialisation.  Raise no-instance if there is
none.  As a value, it is a procedure that does so."
    (syntax-case form ()
      ((_ argument ...) #`(#,@(next-call form) argument ...))
      (name (identifier? #'name)
            #`(lambda arguments ((abi apply) #,@(next-call form) arguments)))
      (_ (reject form #f "expected (next-instance argument ...)")))))
