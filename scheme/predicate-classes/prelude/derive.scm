;;; What `derive-instances' expanded into in the first release.  Only programs
;;; that were compiled then load this.

(define-module (predicate-classes prelude derive)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes prelude eq)
  #:use-module (predicate-classes prelude hash)
  #:use-module (predicate-classes prelude layout)
  #:use-module (predicate-classes prelude ord)
  #:use-module (predicate-classes prelude show)
  #:export (check-record-type
            compare-records
            hash-record
            records-equal?
            show-record))

;; No record is of this type, so each gets the layout of its own.
(define whole (make-layout (make-record-type 'none '()) #f))

(define-qualified (records-equal? x y) (Eq)
  "Return true if X and Y are of one type, and all their fields are ==."
  (fields-equal? x y whole))

(define-qualified (compare-records x y) (Ord)
  "Compare X with Y by type, and then by all their fields."
  (compare-fields x y whole))

(define-qualified (hash-record x) (Hash)
  "Return the hash of all the fields of X."
  (hash-fields x whole))

(define-qualified (show-record x port) (Show)
  "Show X on PORT with all its fields."
  (show-fields x port whole))

(define (check-record-type object written)
  "Raise an error unless OBJECT, which was WRITTEN so, is a record type."
  (unless (record-type? object)
    (scm-error 'wrong-type-arg "derive-instances"
               "~S is not a record type; give the type, not its predicate"
               (list written) #f)))
