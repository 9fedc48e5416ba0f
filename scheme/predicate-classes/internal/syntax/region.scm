;;; Which instances are in force at a place in the source.
;;;
;;; At run time a scope says so (tables/scope.h).  Each form that changes it, a
;;; `let-instance', a method or a qualified function, binds a variable to its
;;; own.  At expansion time a region stands for such a form, and one syntax
;;; parameter holds the innermost region.

(define-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal report text)
  #:use-module (predicate-classes internal syntax info)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (srfi srfi-9)
  #:export (body-region
            current-scope
            declaration-scope
            expand-next-instance
            in-layer-region?
            layer-region
            qualifier-arguments
            region-scope
            specialisation-region))

(define-record-type <region>
  (make-region parent classes kind arity go-on)
  region?
  (parent region-parent)
  (classes region-classes)               ;whose instances it changes
  (kind region-kind)                     ;layer, method, specialisation or #f
  (arity region-arity)                  ;of a method's operation
  (go-on region-go-on)                  ;see `body-region'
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

(define (in-layer-region?)
  "In a macro: return true if a local instance is surely in force."
  (let ((region (current-region)))
    (and region (eq? (region-kind region) 'layer))))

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
(define (bind-scope region next body scope-expression . forms)
  #`((lambda (scope) #,(within region #'scope next body))
     #,(apply deferred
              (lambda forms
                (set-region-closed! region #t)
                (apply scope-expression forms))
              forms)))

(define (qualifier-arguments classes)
  "Return the expressions CLASSES as the arguments of a scope primitive."
  (if (<= (length classes) 4)           ;QUALIFIER_LIMIT in tables/scope.c
      classes
      (list #`((abi list) #,@classes))))

(define (layer-region class make-layer body)
  "Return an expression that runs the forms BODY with a new top layer for CLASS.
MAKE-LAYER gets the expression for the outer scope and returns the layer's."
  (let ((region (make-region (current-region) (list class) 'layer #f #f)))
    (bind-scope region #'() body
                (lambda ()
                  (let* ((outer (current-scope))
                         (layer (make-layer outer))
                         (front (if (region-declares? region)
                                    #`((abi %make-cell) #,layer)
                                    layer)))
                    (if outer
                        #`((abi %extend-scope) #,outer #,front)
                        front))))))

(define (kept-scope caller lexical classes snapshot)
  (let ((merged #`((abi %body-scope) #,caller #,lexical
                   #,@(qualifier-arguments classes))))
    (if (and (syntax->datum snapshot) (not lexical))
        #`(if ((abi eq?) #,caller #,snapshot) #,caller #,merged)
        merged)))

(define (next-instance operation scope instance)
  #`((abi call-next-instance) #,operation #,scope #,instance))

(define* (body-region caller classes make-body
                      #:key operation instance snapshot (go-on next-instance))
  "Return an expression that runs a body with the instances of CLASSES from the
scope CALLER.  MAKE-BODY gets the region and returns the list of the body's
forms.  A method gives the info of its OPERATION and an expression for its
INSTANCE.  SNAPSHOT is one for a scope that has nothing but CLASSES.  GO-ON
gets expressions for the operation, a scope and the instance, and returns the
forms that start a call of `next-instance'."
  (let ((region (make-region (current-region) classes (and operation 'method)
                             (and=> operation operation-info-arity) go-on)))
    (bind-scope
     region
     (if operation
         #`(#,caller #,(operation-info-variable operation) #,instance)
         #`(#,caller))
     (make-body region)
     (lambda (snapshot)
       (and (region-used? region)
            (let* ((caller (car (syntax->list (region-next region))))
                   (lexical (current-scope))
                   (kept (kept-scope caller lexical classes snapshot)))
              #`(and (or #,caller #,lexical)
                     #,(if (region-declares? region)
                           #`((abi %own-scope) #,kept
                              #,@(qualifier-arguments classes))
                           kept)))))
     snapshot)))

(define (next-specialisation instance)
  #`((abi call-next-specialisation) #,instance))

(define* (specialisation-region witness instance body
                                #:key (go-on next-specialisation))
  "Return an expression that runs BODY as that of the specialisation which the
expression INSTANCE gives.  WITNESS is any identifier that is bound around it.
GO-ON is as for `body-region', and gets just the instance."
  (within (make-region (current-region) '() 'specialisation #f go-on) #f
          #`(#,witness #,instance) body))

;; The next method gets the caller's whole scope, for it may require classes
;; that this one does not, plus what forms inside this method have changed.
(define (next-call form count)
  (let loop ((region (current-region)) (changed '()))
    (check-syntax region form #f "next-instance is only allowed in a method, a \
default or the body of define/overload or define-around")
    (syntax-case (region-next region) ()
      ((witness instance) ((region-go-on region) #'instance))
      ((caller operation instance)
       (begin
         (when (and count (< count (region-arity region)))
           (warn-about form "next-instance needs the operation's ~a, but this \
call gives ~a; pass them on, as in (next-instance x ...)"
                       (plural (region-arity region) "argument") count))
         ((region-go-on region)
          #'operation
          (if (null? changed)
              #'caller
              #`((abi %body-scope) #,(current-scope) caller
                 #,@(qualifier-arguments changed)))
          #'instance)))
      (_ (loop (region-parent region)
               (append (region-classes region) changed))))))

(define (expand-next-instance form)
  "Expand FORM, a use of `next-instance'."
  (syntax-case form ()
    ((_ argument ...)
     #`(#,@(next-call form (length #'(argument ...))) argument ...))
    (name (identifier? #'name)
          #`(lambda arguments ((abi apply) #,@(next-call form #f) arguments)))
    (_ (reject form #f "expected (next-instance argument ...)"))))
