;;; All that needs the expander's private wraps.  The language asks for two
;;; things that `syntax-case' does not tell:
;;;
;;; - Who wrote a name.  Two uses of a macro must not share its top-level names,
;;;   and Guile's own renaming can make them (syntax/names.scm).  The marks of a
;;;   wrap say which use wrote it.
;;;
;;; - Which body a form stands in.  The first `define/overload' in a body starts
;;;   a new overload, and later ones add to it (syntax/place.scm).  The expander
;;;   has a table of names, a rib, for each body and top-level form, and adds it
;;;   to the wrap of what a macro returns where definitions are allowed.
;;;
;;; test-suite/expander.test checks each of these on the Guile at hand.

(define-module (predicate-classes internal syntax wraps)
  #:use-module (system syntax internal)
  #:export (bare-syntax
            marks
            ribs
            without-rib))

(define (marks id)
  "Return a list with a mark for each use of a macro that introduced ID."
  (delq 'top (filter identity (car (syntax-wrap id)))))

(define (ribs form)
  "Return the ribs of FORM, the one that was added last first."
  (filter (negate symbol?) (cdr (syntax-wrap form))))

(define (bare-syntax)
  "Return syntax that has no ribs yet."
  (make-syntax 'bare '(()) #f #f))

(define (without-rib id rib)
  "Return ID as it would be without the definitions in RIB."
  (let ((wrap (syntax-wrap id)))
    (make-syntax (syntax->datum id) (cons (car wrap) (delq rib (cdr wrap)))
                 (syntax-module id) #f)))
