;;; Which instances are in force at a place in the source.
;;;
;;; The paper passes a dictionary for each class.  Here one value, a scope, has
;;; them all (tables/scope.h).  Each form that changes it, a `let-instance', a
;;; method or a qualified function, binds a variable to its own.  A region
;;; stands for such a form, and one syntax parameter holds the innermost.

(define-module (predicate-classes kernel syntax scopes)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel syntax tools)
  #:use-module (srfi srfi-9)
  #:export (bind-scope body-region current-scope declaration-scope
            expand-next-instance in-layer-region? layer-region next-call
            qualifier-arguments region-scope))

(define-record-type <region>
  (make-region parent classes go-on)
  region?
  (parent region-parent)
  (classes region-classes)              ;whose instances it changes
  (go-on region-go-on)                  ;see `bind-scope'
  (forms region-forms set-region-forms!) ;its variable, and then the others
  (used? region-used? set-region-used!) ;what expanding its body has shown
  (declares? region-declares? set-region-declares!))

(define-syntax-parameter innermost-region (const #f))

(define (current-region)
  (let ((region ((binding-of #'innermost-region 'macro) #f)))
    ;; The code of a local macro runs before the variable exists.
    (and region (binding-of (car (region-forms region)) 'lexical) region)))

(define (region-scope region)
  "Return an expression for the scope in REGION, which is #f at top level."
  (and region (begin (set-region-used! region #t) (car (region-forms region)))))

(define (current-scope)
  "In a macro: return an expression for the scope where it is used.  It is an
identifier, or #f where no local instance can be in force."
  (region-scope (current-region)))

(define (declaration-scope)
  "Like `current-scope', for a form that changes the scope."
  (do ((region (current-region) (region-parent region))) ((not region))
    (set-region-declares! region #t))
  (current-scope))

(define (in-layer-region?)
  "In a macro: return true if a local instance is surely in force."
  (and=> (current-region) (compose null? cdr region-forms)))

(define (enter-region! region forms)
  (set-region-forms! region (syntax->list forms))
  (const region))

(define (bind-scope classes forms go-on make-body make-scope)
  "Return an expression that runs a body in a new region for CLASSES.  MAKE-BODY
gets the region and returns the body's forms.  MAKE-SCOPE gets it and FORMS, the
first of which is the caller's scope, and returns the expression for its own.

A seam: GO-ON, unless #f, gives `next-instance' its meaning there.  It gets the
use, the scope to pass on and the other FORMS, and returns the start of a call."
  (let ((region (make-region (current-region) classes go-on)))
    ;; The operator is expanded first, so the scope can depend on what the body
    ;; turned out to need.  Most methods need none at all.
    #`((lambda (scope)
         (syntax-parameterize
             ((innermost-region
               (enter-region! '#,region (quote-syntax (scope #,@forms)))))
           #,@(make-body region)))
       #,(apply deferred (lambda all (apply make-scope region all)) forms))))

(define (qualifier-arguments classes)
  "Return the expressions CLASSES as the arguments of a scope primitive."
  (if (<= (length classes) 4)           ;QUALIFIER_LIMIT in tables/scope.c
      classes
      (list #`((abi list) #,@classes))))

(define (layer-region class make-layer body)
  "Return an expression that runs BODY with a new top layer for CLASS.
MAKE-LAYER gets the expression for the outer scope and returns the layer's."
  (bind-scope (list class) '() #f (const (list body))
              (lambda (region)
                (let ((outer (current-scope)))
                  #`(let ((top #,(if (region-declares? region)
                                     #`((abi %make-cell) #,(make-layer outer))
                                     (make-layer outer))))
                      (if #,outer ((abi %extend-scope) #,outer top) top))))))

(define* (body-region caller classes make-body
                      #:key go-on (forms '()) (merge #'(abi %body-scope)))
  "Return an expression that runs a body with the instances of CLASSES from the
scope CALLER, and the others from its place.  The procedure MERGE joins the two.
The rest is as for `bind-scope'."
  (define qualifiers (qualifier-arguments classes))
  (define (make-scope region caller merge . forms)
    (and (region-used? region)
         (let ((merged #`(#,merge #,caller #,(current-scope) #,@qualifiers)))
           #`(and (or #,caller #,(current-scope))
                  #,(if (region-declares? region)
                        #`((abi %own-scope) #,merged #,@qualifiers)
                        merged)))))
  (bind-scope classes (cons* caller merge forms)
              (and go-on
                   (lambda (use scope merge . forms)
                     (apply go-on use scope forms)))
              make-body make-scope))

;; The next method gets the caller's whole scope, for it may require classes
;; that this one does not, plus what forms inside this method have changed.
(define* (next-call form #:optional go-on)
  "Return the start of the call that FORM goes on with, by GO-ON if given."
  (let loop ((region (current-region)) (changed '()))
    (check-syntax region form #f "next-instance is only allowed in a method, a \
default or the body of define/overload or define-around")
    (if (region-go-on region)
        (let ((caller (cadr (region-forms region))))
          (apply (or go-on (region-go-on region)) form
                 (if (null? changed)
                     caller
                     #`((abi %body-scope) #,(current-scope) #,caller
                        #,@(qualifier-arguments changed)))
                 (cddr (region-forms region))))
        (loop (region-parent region)
              (append (region-classes region) changed)))))

(define (expand-next-instance form)
  "Expand FORM, a use of `next-instance'."
  (call-or-value
   form
   (lambda (arguments) #`(#,@(next-call form) #,@arguments))
   (lambda () #`(lambda all ((abi apply) #,@(next-call form) all)))))
