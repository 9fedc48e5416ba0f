;;; Type classes for a language without types, after Garcia and Lumsdaine,
;;; "Type Classes Without Types" (2005).  The manual lists the departures from
;;; the paper, and its last chapter follows a call through the code.

(define-module (predicate-classes)
  #:use-module (predicate-classes internal abi)
  #:use-module (predicate-classes internal run class)
  #:use-module (predicate-classes internal syntax class)
  #:use-module (predicate-classes internal run errors)
  #:use-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal syntax instance)
  #:use-module (predicate-classes internal syntax qualified)
  #:use-module (predicate-classes internal syntax query)
  #:re-export-and-replace (define-class)
  #:re-export (let-class

               define-instance
               let-instance
               with-instance
               next-instance
               remove-instance!

               define-qualified
               define-open-qualified

               instance-of?
               instance-of
               let-instance-in-force?

               predicate-class?
               predicate-class-name
               predicate-class-operations
               predicate-class-instances

               dispatch-error?
               no-instance-error?
               ambiguous-dispatch-error?
               dispatch-error-operation
               dispatch-error-arguments
               dispatch-error-candidates))
