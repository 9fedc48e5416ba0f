;;; Making a predicate known to the core, where that cannot see it by itself.

(define-module (predicate-classes kernel run known)
  #:use-module (predicate-classes internal core)
  #:autoload (predicate-classes kernel text) (srfi-9-macro-name)
  #:export (make-type-predicate note-record-predicate record-types
            type-in-transformer))

(define* (make-type-predicate test type form #:optional walker)
  "Return a predicate that calls TEST, is known as TYPE and displays as FORM.
WALKER is for whoever makes further types of it."
  (%set-type-source!
   type (make-struct/no-tail %predicate-vtable test type form walker)))

;;; An SRFI 9 predicate is a macro.  As a value it is a procedure that shows
;;; nothing of its type, but a call of it expands into a test that names it.

(define (type-in-expansion expansion)
  (syntax-case expansion (lambda and struct? eq? struct-vtable)
    (((lambda (x) (and (struct? x1) (eq? (struct-vtable x2) type))) _)
     (and (and-map identifier? #'(x x1 x2 type))
          (bound-identifier=? #'x #'x1)
          (bound-identifier=? #'x #'x2))
     #'type)
    (_ #f)))

(define (type-in-transformer transformer id)
  "If TRANSFORMER is that of the SRFI 9 predicate ID, return the identifier of
its record type, else #f."
  (let ((reference (false-if-exception (transformer id))))
    (and (identifier? reference)
         (srfi-9-macro-name (syntax->datum reference))
         (false-if-exception (type-in-expansion (transformer #`(#,id x)))))))

;; From a procedure to its record type, or to #f once it is known to have none.
(define record-types (make-doubly-weak-hash-table))

(define (note-record-predicate procedure type)
  "Note that PROCEDURE is the predicate of TYPE, or of none if that is no record
type.  Return whichever of the two says more."
  (let ((type (and (record-type? type) type)))
    (hashq-set! record-types procedure type)
    (or type procedure)))
