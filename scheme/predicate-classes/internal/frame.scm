;;; Which instances are in force at a place in the source.
;;;
;;; At run time a scope says so (src/scope.h).  Each form that changes it, a
;;; `let-instance', a method or a qualified function, binds a variable to its
;;; own.  At expansion time a frame stands for such a form, and one syntax
;;; parameter holds the innermost frame.

(define-module (predicate-classes internal frame)
  #:use-module (predicate-classes internal syntax)
  #:use-module (srfi srfi-9)
  #:export (body-frame
            current-scope
            declaration-scope
            frame-scope
            layer-frame
            next-instance
            qualifier-arguments
            specialisation-frame))

(define-record-type <frame>
  (make-frame parent classes kind)
  frame?
  (parent frame-parent)
  (classes frame-classes)               ;whose instances it changes
  (kind frame-kind)                     ;method, specialisation or #f
  ;; Identifiers, which only get their meaning when the form is expanded.
  (variable frame-variable set-frame-variable!)
  (next frame-next set-frame-next!)     ;what next-instance passes on
  ;; What expanding the body has shown.
  (used? frame-used? set-frame-used!)
  (declares? frame-declares? set-frame-declares!)
  (closed? frame-closed? set-frame-closed!))

(define-syntax-parameter innermost-frame (const #f))

(define (current-frame)
  (let ((frame ((binding-of #'innermost-frame 'macro) #f)))
    ;; The code of a local macro runs before any of these variables exist.
    (and frame
         (binding-of (or (frame-variable frame)
                         (car (syntax->list (frame-next frame))))
                     'lexical)
         frame)))

(define (enter-frame! frame variable next)
  (set-frame-variable! frame variable)
  (set-frame-next! frame next)
  (const frame))

(define (within frame variable next body)
  #`(syntax-parameterize
        ((innermost-frame
          (enter-frame! '#,frame #,(and variable #`(syntax #,variable))
                        (syntax #,next))))
      #,@body))

(define (check-open frame)
  (when (frame-closed? frame)
    (error "predicate-classes: this Guile expands operands before operators")))

(define (frame-scope frame)
  "Return an expression for the scope in FRAME, which is #f at top level."
  (cond ((not frame) #f)
        ((frame-variable frame)
         (check-open frame)
         (set-frame-used! frame #t)
         (frame-variable frame))
        (else (frame-scope (frame-parent frame)))))

(define (current-scope)
  "In a macro: return an expression for the scope where it is used.  It is an
identifier, or #f where no local instance can be in force."
  (frame-scope (current-frame)))

(define (declaration-scope)
  "Like `current-scope', for a form that changes the scope."
  (let loop ((frame (current-frame)))
    (when frame
      (check-open frame)
      (set-frame-declares! frame #t)
      (loop (frame-parent frame))))
  (current-scope))

;; The expander takes the operator first, so the scope's expression can depend
;; on what the body turned out to need.  Most methods need no scope at all.
(define (bind-scope frame next body scope-expression)
  #`((lambda (scope) #,(within frame #'scope next body))
     #,(later (lambda ()
                (set-frame-closed! frame #t)
                (scope-expression)))))

(define (qualifier-arguments classes)
  "Return the expressions CLASSES as the arguments of a scope primitive."
  (if (<= (length classes) 4)           ;QUALIFIER_LIMIT in src/scope.c
      classes
      (list #`((abi list) #,@classes))))

(define (layer-frame class make-layer body)
  "Return an expression that runs the forms BODY with a new top layer for CLASS.
MAKE-LAYER gets the expression for the outer scope and returns the layer's."
  (let ((frame (make-frame (current-frame) (list class) #f)))
    (bind-scope frame #'() body
                (lambda ()
                  (let* ((outer (current-scope))
                         (layer (make-layer outer))
                         (entry (if (frame-declares? frame)
                                    #`((abi %make-cell) #,layer)
                                    layer)))
                    (if outer
                        #`((abi %extend-scope) #,outer #,entry)
                        entry))))))

(define* (body-frame caller classes make-body #:optional operation instance)
  "Return an expression that runs a body with the instances of CLASSES from the
scope CALLER.  MAKE-BODY gets the frame and returns the list of the body's
forms.  A method gives the identifiers of its OPERATION and INSTANCE."
  (let ((frame (make-frame (current-frame) classes (and operation 'method))))
    (bind-scope
     frame
     (if operation #`(#,caller #,operation #,instance) #`(#,caller))
     (make-body frame)
     (lambda ()
       (and (frame-used? frame)
            (let* ((caller (car (syntax->list (frame-next frame))))
                   (lexical (current-scope))
                   (qualifiers (qualifier-arguments classes))
                   (merged #`((abi %body-scope) #,caller #,lexical
                              #,@qualifiers)))
              #`(and (or #,caller #,lexical)
                     #,(if (frame-declares? frame)
                           #`((abi %own-scope) #,merged #,@qualifiers)
                           merged))))))))

(define (specialisation-frame instance body)
  "Return an expression that runs BODY as that of the specialisation INSTANCE."
  (within (make-frame (current-frame) '() 'specialisation) #f #`(#,instance)
          body))

;; The next method gets the caller's whole scope, for it may require classes
;; that this one does not, plus what forms inside this method have changed.
(define (next-call form)
  (let loop ((frame (current-frame)) (changed '()))
    (check-syntax frame form #f "next-instance is only allowed in a method, a \
default or the body of define/overload")
    (syntax-case (and (frame-kind frame) (frame-next frame)) ()
      ((instance) #'((abi call-next-specialisation) instance))
      ((caller operation instance)
       #`((abi call-next-instance)
          operation
          #,(if (null? changed)
                #'caller
                #`((abi %body-scope) #,(current-scope) caller
                   #,@(qualifier-arguments changed)))
          instance))
      (_ (loop (frame-parent frame) (append (frame-classes frame) changed))))))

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
