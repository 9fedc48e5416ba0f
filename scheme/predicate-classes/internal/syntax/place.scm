;;; Where a definition stands.  A unit is a body, or a top-level form with all
;;; that its `begin's hold; so a library is one too.

(define-module (predicate-classes internal syntax place)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (predicate-classes internal syntax wraps)
  #:use-module (srfi srfi-9)
  #:export (in-unit?
            outside-unit
            set-unit-overloads!
            top-level-unit?
            unit-overloads
            with-unit))

(define-record-type <unit>
  (make-unit rib top-level? overloads)
  unit?
  (rib unit-rib)
  (top-level? unit-top-level?)
  (overloads unit-overloads set-unit-overloads!)) ;those that a body defines

;; By rib.  The forms of a unit that wait to be expanded keep it alive.
(define units (make-doubly-weak-hash-table))

(define (unit-of form top-level?)
  (and (pair? (ribs form))
       (let ((rib (car (ribs form))))
         (or (hashq-ref units rib)
             (let ((unit (make-unit rib top-level? '())))
               (hashq-set! units rib unit)
               unit)))))

(define (with-unit expand)
  "Return a form that expands into what EXPAND returns for the unit where it
stands, or for #f where only an expression may stand."
  (let ((top-level? (make-variable #f)))
    #`(begin
        ;; Only at top level does the expander evaluate this.
        (eval-when (expand) (variable-set! '#,top-level? #t))
        #,(deferred (lambda (form)
                      (expand (unit-of form (variable-ref top-level?))))
                    (bare-syntax)))))

(define (top-level-unit? unit)
  "Return true if UNIT, which may be #f, is at top level."
  (and unit (unit-top-level? unit)))

(define (in-unit? id unit)
  "Return true if ID was written within UNIT."
  (and (identifier? id) (memq (unit-rib unit) (ribs id))))

(define (outside-unit id unit)
  "Return an expression for what ID means without the definitions of UNIT."
  ;; The expander adds no rib to what a macro returns within an expression.
  (deferred (lambda () (without-rib id (unit-rib unit)))))
