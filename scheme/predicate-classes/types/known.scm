;;; The Scheme side of recognising predicates: the tests and searches that the
;;; core asks for.

(define-module (predicate-classes types known)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel run known)
  #:autoload (predicate-classes kernel text) (srfi-9-macro-name)
  #:export (any-exception? exception-test goops-test not-list? predicate-name
            smob-test srfi-9-record-type type-predicate-walker type-test))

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

(define (smob-test tag)
  "Return a procedure that tests for the SMOB type TAG."
  (lambda (value) (%has-smob-tag? value tag)))

;;; An SRFI 9 predicate that arrives as a value.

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
