;;; Where a definition stands.
;;;
;;; A unit is a body, or a top-level form with all that its `begin's hold; so a
;;; library is one too.  The expander has a table of names, a rib, for each
;;; unit, and adds it to all that a macro returns where definitions are allowed.
;;; That and `eval-when' are the only probes that our definition forms make.

(define-module (predicate-classes internal syntax place)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (srfi srfi-9)
  #:use-module ((system syntax) #:select (syntax-locally-bound-identifiers))
  #:use-module (system syntax internal)
  #:export (in-unit?
            outside-unit
            set-unit-groups!
            set-unit-overloads!
            spliced-into?
            top-level-unit?
            unit-groups
            unit-overloads
            with-unit))

(define-record-type <unit>
  (make-unit rib top-level? groups overloads)
  unit?
  (rib unit-rib)
  (top-level? unit-top-level?)
  (groups unit-groups set-unit-groups!) ;those that can still get members
  (overloads unit-overloads set-unit-overloads!)) ;those that a body defines

;; By rib.  The forms of a unit that wait to be expanded keep it alive.
(define units (make-doubly-weak-hash-table))

(define (ribs form)
  (filter (negate symbol?) (cdr (syntax-wrap form))))

(define (unit-of probe top-level?)
  (and (pair? (ribs probe))
       (let ((rib (car (ribs probe))))
         (or (hashq-ref units rib)
             (let ((unit (make-unit rib top-level? '() '())))
               (hashq-set! units rib unit)
               unit)))))

(define (with-unit expand)
  "Return a form that expands into what EXPAND returns for the unit where it
stands, or for #f where only an expression may stand."
  (let ((top-level? (make-variable #f)))
    #`(begin
        ;; Only at top level does the expander evaluate this.
        (eval-when (expand) (variable-set! '#,top-level? #t))
        #,(deferred (lambda (probe)
                      (expand (unit-of probe (variable-ref top-level?))))
                    (make-syntax 'probe '(()) #f #f)))))

(define (top-level-unit? unit)
  "Return true if UNIT, which may be #f, is at top level."
  (and unit (unit-top-level? unit)))

(define (in-unit? id unit)
  "Return true if ID was written within UNIT."
  (and (identifier? id) (memq (unit-rib unit) (ribs id))))

(define (outside-unit id unit)
  "Return an expression for what ID means without the definitions of UNIT."
  ;; The expander adds no rib to what a macro returns within an expression.
  (deferred
    (lambda ()
      (let ((wrap (syntax-wrap id)))
        (make-syntax (syntax->datum id)
                     (cons (car wrap) (delq (unit-rib unit) (cdr wrap)))
                     (syntax-module id) #f)))))

(define (binds-macro? ribs)
  (or-map (lambda (id) (binding-of id 'macro))
          (syntax-locally-bound-identifiers
           (make-syntax 'any (cons '(top) ribs) #f #f))))

(define (spliced-into? form unit)
  "Return true if FORM came into UNIT through a `let-syntax', whose macros the
rest of UNIT cannot see."
  (let ((rib (unit-rib unit)))
    (let search ((form form))
      (cond ((pair? form) (or (search (car form)) (search (cdr form))))
            ((vector? form) (search (vector->list form)))
            ((syntax? form)
             (let ((inner (delq rib (or (memq rib (reverse (ribs form))) '()))))
               (or (and (pair? inner) (binds-macro? inner))
                   (search (syntax-expression form)))))
            (else #f)))))
