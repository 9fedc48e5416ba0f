;;; The Scheme side of recognising predicates: what the core cannot see or make
;;; by itself.

(define-module (predicate-classes internal run known)
  #:use-module (predicate-classes internal core)
  #:use-module ((system syntax) #:select (syntax-local-binding))
  #:export (goops-test
            make-type-predicate
            note-record-predicate
            srfi-9-macro-name
            srfi-9-record-type
            srfi-9-type-identifier
            type-predicate-walker
            type-test))

;;; Predicates that carry a description.

(define* (make-type-predicate test type form #:optional walker)
  "Return a predicate that calls TEST, is known as TYPE and displays as FORM.
WALKER is for (predicate-classes internal run types)."
  (make-struct/no-tail %predicate-vtable test type form walker))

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

(define (goops-test is-a? class)
  "Return a procedure that tests for the GOOPS class CLASS, with GOOPS's IS-A?."
  (lambda (value) (is-a? value class)))

;;; An SRFI 9 predicate is a macro.  As a value it is a procedure that shows
;;; nothing of its type, but a call of it expands into a test that names it.

(define (srfi-9-macro-name name)
  "If NAME is what SRFI 9 calls the procedure behind a macro, return the name of
that macro, else #f."
  (let ((name (symbol->string name)))
    (and (string-prefix? "%" name)
         (string-suffix? "-procedure" name)
         (string->symbol (string-drop-right (string-drop name 1) 10)))))

(define (type-in-expansion expansion)
  (syntax-case expansion (lambda and struct? eq? struct-vtable)
    (((lambda (x) (and (struct? x1) (eq? (struct-vtable x2) type))) _)
     (and (and-map identifier? #'(x x1 x2 type))
          (bound-identifier=? #'x #'x1)
          (bound-identifier=? #'x #'x2))
     #'type)
    (_ #f)))

(define (type-in-transformer transformer id)
  (let ((reference (false-if-exception (transformer id))))
    (and (identifier? reference)
         (srfi-9-macro-name (syntax->datum reference))
         (false-if-exception (type-in-expansion (transformer #`(#,id x)))))))

(define (srfi-9-type-identifier form)
  "In a macro: if FORM names an SRFI 9 predicate, return the identifier of its
record type, else #f."
  (and (identifier? form)
       (call-with-values (lambda () (syntax-local-binding form))
         (lambda (kind transformer)
           (and (eq? kind 'macro) (type-in-transformer transformer form))))))

;; From a procedure to its record type, or to #f once it is known to have none.
(define record-types (make-doubly-weak-hash-table))

(define (note-record-predicate procedure type)
  "Note that PROCEDURE is the SRFI 9 predicate of TYPE, or of none if that is no
record type.  Return whichever of the two says more."
  (let ((type (and (record-type? type) type)))
    (hashq-set! record-types procedure type)
    (or type procedure)))

(define (type-in-module module procedure)
  (or-map (lambda (name)
            (let* ((name (srfi-9-macro-name name))
                   (macro (and name (module-ref module name #f)))
                   (type (and (macro? macro)
                              (type-in-transformer (macro-transformer macro)
                                                   (datum->syntax #'here
                                                                  name)))))
              (and type (false-if-exception (eval type module)))))
          (%names-of (module-obarray module) procedure)))

(define (search-for-type procedure)
  (let ((seen (make-hash-table)))
    (let search ((module (resolve-module '() #f)))
      (and (not (hashq-ref seen module))
           (hashq-set! seen module #t)
           (or (type-in-module module procedure)
               (or-map search (hash-map->list (lambda (name child) child)
                                              (module-submodules module))))))))

(define (srfi-9-record-type procedure)
  "Return the record type whose SRFI 9 predicate PROCEDURE is, else #f."
  (let ((known (hashq-ref record-types procedure 'new)))
    (if (eq? known 'new)
        ;; An async that escapes could leave Guile's module lock held.
        (let ((type (call-with-blocked-asyncs
                     (lambda () (search-for-type procedure)))))
          (hashq-set! record-types procedure type)
          type)
        known)))
