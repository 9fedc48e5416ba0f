;;; The Scheme side of recognising predicates: what the core cannot see or make
;;; by itself.

(define-module (predicate-classes internal run known)
  #:use-module (predicate-classes internal core)
  #:autoload (predicate-classes internal report text) (srfi-9-macro-name)
  #:export (any-exception?
            exception-test
            goops-test
            make-type-predicate
            not-list?
            note-record-predicate
            predicate-name
            srfi-9-record-type
            type-in-transformer
            type-predicate-walker
            type-test))

;;; Predicates that carry a description.

(define* (make-type-predicate test type form #:optional walker)
  "Return a predicate that calls TEST, is known as TYPE and displays as FORM.
WALKER is for (predicate-classes internal run types)."
  (%set-type-source!
   type (make-struct/no-tail %predicate-vtable test type form walker)))

(define (type-predicate-walker object)
  "Return the walker that OBJECT was made with, else #f."
  (and (struct? object)
       (eq? (struct-vtable object) %predicate-vtable)
       (struct-ref object 3)))

(define (record-test type)
  ;; Guile's own predicate of an extensible type raises on other structs.
  (if (record-type-extensible? type)
      (lambda (value)
        (and (record? value)
             (record-type-has-parent? (struct-vtable value) type)))
      (record-predicate type)))

(define (type-test type)
  "Return a procedure that tests for the type description TYPE."
  (let ((test (%type-test type)))
    (cond ((record-type? test) (record-test test))
          ((eq? test #t) (const #t))
          (else test))))

(define (not-list? value)
  "Return true unless VALUE is a proper list."
  (not (list? value)))

(define (any-exception? value)
  "Like `exception?', and safe on any struct."
  (and (record? value) (exception? value)))

(define (exception-test type)
  "Return a procedure that tests for the exception type TYPE."
  (let ((test (exception-predicate type)))
    (lambda (value) (and (record? value) (test value)))))

(define (goops-test is-a? class)
  "Return a procedure that tests for the GOOPS class CLASS, with GOOPS's IS-A?."
  (lambda (value) (is-a? value class)))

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

(define (predicate-name procedure)
  "Return the name by which PROCEDURE might be recognised, or #f."
  (and (eq? (hashq-ref record-types procedure 'new) 'new)
       ;; The first use loads modules; see `srfi-9-record-type'.
       (call-with-blocked-asyncs (lambda () (procedure-name procedure)))))

(define (type-in-module module procedure name)
  (let* ((variable (hashq-ref (module-obarray module) name))
         (macro-name (srfi-9-macro-name name))
         (macro (and variable
                     (variable-bound? variable)
                     (eq? (variable-ref variable) procedure)
                     (module-ref module macro-name #f)))
         (type (and (macro? macro)
                    (type-in-transformer (macro-transformer macro)
                                         (datum->syntax #'here macro-name)))))
    (and type (false-if-exception (eval type module)))))

(define (search-for-type procedure name)
  (let ((seen (make-hash-table)))
    (let search ((module (resolve-module '() #f)))
      (and (not (hashq-ref seen module))
           (hashq-set! seen module #t)
           (or (type-in-module module procedure name)
               (or-map search (hash-map->list (lambda (name child) child)
                                              (module-submodules module))))))))

(define (srfi-9-record-type procedure name)
  "Return the record type whose predicate PROCEDURE is, else #f.  NAME is its
`predicate-name'.  Only a name that SRFI 9 gives starts a search, and only
once."
  (if (and (symbol? name) (srfi-9-macro-name name))
      ;; An async that escapes could leave Guile's module lock held.
      (let ((type (call-with-blocked-asyncs
                   (lambda () (search-for-type procedure name)))))
        (hashq-set! record-types procedure type)
        type)
      (hashq-ref record-types procedure #f)))
