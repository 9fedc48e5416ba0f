;;; Instances for records, field by field.
;;;
;;; The methods go by each record's own type, not by the declared one.  So the
;;; laws hold across a family of types, whichever of them are derived.

(define-module (predicate-classes prelude derive)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes prelude eq)
  #:use-module (predicate-classes prelude hash)
  #:use-module (predicate-classes prelude ord)
  #:use-module (predicate-classes prelude show)
  #:export (derive-instances))

(define (field-count record)
  (length (record-type-fields (struct-vtable record))))

(define (same-type? x y)
  (eq? (struct-vtable x) (struct-vtable y)))

(define-qualified (records-equal? x y) (Eq)
  (and (same-type? x y)
       (let ((count (field-count x)))
         (let loop ((index 0))
           (or (= index count)
               (and (== (struct-ref x index) (struct-ref y index))
                    (loop (1+ index))))))))

(define (type-before? a b)
  (let ((a-name (symbol->string (record-type-name a)))
        (b-name (symbol->string (record-type-name b))))
    (if (string=? a-name b-name)
        (< (object-address a) (object-address b))
        (string<? a-name b-name))))

(define-qualified (compare-records x y) (Ord)
  (cond ((same-type? x y) (compare-elements x y field-count struct-ref))
        ((type-before? (struct-vtable x) (struct-vtable y)) -1)
        (else 1)))

(define-qualified (hash-record x) (Hash)
  (hash-elements x field-count struct-ref))

(define-qualified (show-record x port) (Show)
  (unless-circular
   x port
   (lambda ()
     (let ((type (struct-vtable x)))
       (simple-format port "#<~a" (record-type-name type))
       (for-each (lambda (name index)
                   (simple-format port " ~a: " name)
                   (show-to (struct-ref x index) port))
                 (record-type-fields type)
                 (iota (field-count x)))
       (display ">" port)))))

(define (check-record-type object written)
  (unless (record-type? object)
    (scm-error 'wrong-type-arg "derive-instances"
               "~S is not a record type; give the type, not its predicate"
               (list written) #f)))

(define-syntax derive-instances
  (lambda (form)
    "(derive-instances record-type Class ...)

Declare instances for the record type that work field by field, inherited fields
included.  Each Class is one of Eq, Ord, Hash and Show."
    (define (derive type class)
      (with-syntax ((type type))
        (syntax-case class (Eq Ord Hash Show)
          (Eq #'(define-equality (type x y) (records-equal? x y)))
          (Ord #'(define-order (type x y) (compare-records x y)))
          (Hash #'(define-hash (type x) (hash-record x)))
          (Show #'(define-printer (type x port) (show-record x port)))
          (_ (syntax-violation 'derive-instances
                               (simple-format #f "cannot derive ~s; only Eq, \
Ord, Hash and Show can be derived" (syntax->datum class))
                               form class)))))
    (define (derive-all type written classes)
      #`(begin
          (check-record-type #,type '#,written)
          #,@(map (lambda (class) (derive type class)) classes)))
    (syntax-case form ()
      ;; By its own name, a redefined type replaces its instances.
      ((_ type class ...)
       (if (identifier? #'type)
           (derive-all #'type #'type #'(class ...))
           #`(let ((record-type type))
               #,(derive-all #'record-type #'type #'(class ...)))))
      (_ (syntax-violation 'derive-instances
                           "expected (derive-instances record-type Class ...)"
                           form)))))
