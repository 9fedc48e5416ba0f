;;; All that the macros expand into.  Even `list' and `apply' are reached
;;; through this module, so that no other internal one has to keep its name.
;;;
;;; Guile does not recompile a program when a macro that it used changes.  So
;;; each name here keeps its arguments and its meaning in every later release;
;;; names may only be added.  test-suite/compatibility.test holds us to it.

(define-module (predicate-classes internal abi)
  #:use-module ((predicate-classes internal core)
                #:select (%anything-type
                          %body-scope
                          %choose
                          %choose-1
                          %choose-2
                          %choose-3
                          %choose-4
                          %choose/list
                          %class-operation
                          %extend-scope
                          %join-below
                          %keep-value!
                          %kept-value
                          %local-instance
                          %local-instance-2
                          %local-instance/list
                          %local-table
                          %make-cell
                          %offer-rows!
                          %operation-probe
                          %operation-snapshot
                          %own-scope
                          %scope-local?
                          %snapshot))
  #:use-module ((predicate-classes internal run class)
                #:select (apply-trailing
                          class-member?
                          class-predicate
                          declare-instance!
                          declare-instances!
                          define-class!
                          make-instance
                          note-entry!
                          note-procedure!
                          promote-instance
                          top-level-value))
  #:use-module ((predicate-classes internal run dispatch)
                #:select (call-next-instance
                          call-next-specialisation))
  #:use-module ((predicate-classes internal run errors)
                #:select (checked-method
                          raise-wrong-count))
  #:use-module ((predicate-classes internal run known)
                #:select (note-record-predicate))
  #:use-module ((predicate-classes internal run overload)
                #:select (add-specialisation!
                          add-specialisations!
                          checked-fallback
                          make-declared-overload
                          make-overload
                          make-specialisation
                          overload-operation
                          redeclare-overload!
                          remove-declared-instance!
                          resolve-overload))
  #:use-module ((predicate-classes internal run rebinding)
                #:select (call-with-former-bindings))
  #:autoload (predicate-classes internal run around)
  (add-around!
   add-unscoped-around!
   checked-operation
   remove-around!)
  #:autoload (predicate-classes internal run doubles)
  (call-with-doubles
   make-double
   overload-to-double)
  #:autoload (predicate-classes internal run explain)
  (explain-call
   explain-call-at
   explain-overload-call)
  #:autoload (predicate-classes internal run generic)
  (bound-predicate
   make-generic-instance
   make-generic-specialisation
   make-parametric-type
   make-type-variable
   note-parametric-type
   parametric-definition
   type-of)
  #:autoload (predicate-classes internal run top-level)
  (bind-overload!
   declared-overload
   former-procedure
   top-level-overload)
  #:autoload (predicate-classes internal run types)
  (accepts?
   declare-subtype!
   make-recursive-type
   make-type
   raise-no-clause
   subtype?
   type-former)
  #:autoload (predicate-classes internal syntax info) (make-operation-info)
  #:autoload (predicate-classes internal syntax transformers)
  (class-transformer
   explain-early-use!
   operation-transformer
   qualified-transformer
   renamed-macro
   type-variable-transformer))

(define (note-late-operation! operation procedure unused)
  (note-procedure! operation procedure))

;;; An earlier release bound calls early among the declarations of one `begin'.
;;; Its programs keep their methods and entries in a group.  Their flags are
;;; never raised, so every call takes the general way.

(define (make-group instances methods offers entry-data . entries)
  (apply vector (cons instances (list->vector methods)) entries))

(define (group-parts group member . predicates)
  (append predicates (vector-ref (cdr (vector-ref group 0)) member)))

(define (join-group! group member instance)
  (vector-set! (car (vector-ref group 0)) member instance)
  instance)

(define (offer-overload-entry! operation procedure)
  #f)
