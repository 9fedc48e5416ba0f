;;; The table of derivations, and what `derive-instances' does when it runs.

(define-module (predicate-classes prelude derivations)
  #:use-module ((ice-9 threads) #:select (make-mutex with-mutex))
  #:use-module (predicate-classes)
  #:use-module (predicate-classes prelude giving-up)
  #:use-module (predicate-classes prelude insides)
  #:use-module (predicate-classes prelude layout)
  #:autoload (predicate-classes prelude goops) (goops-ancestors object-class?)
  #:autoload (predicate-classes prelude parts) (goops-instance?)
  #:export (add-derivation!
            derivable-type?
            derivation-loaded?
            derive!
            derived-type-of))

;; From a class to a pair of a stamp, which tells one text of its derivation
;; from another, and a procedure that declares the instance for a layout.
(define derivations (make-weak-key-hash-table))

;; From a derived top-level instance to its layout.
(define layouts (make-weak-key-hash-table))

(define (declare-noting-layout! class derivation layout fields)
  ;; Return the instance, or #f if another thread has removed it already.
  (let ((before (instances-for class (layout-type layout))))
    ((cdr derivation) layout fields)
    (or-map (lambda (instance)
              (and (not (memq instance before))
                   (hashq-set! layouts instance layout)
                   instance))
            (instances-for class (layout-type layout)))))

(define (renew! instance class derivation layout)
  (call-renewing instance
                 (lambda ()
                   (declare-noting-layout! class derivation layout
                                           (layout-fields layout)))))

(define (add-derivation! class stamp declare)
  "Make DECLARE, whose text has STAMP, the derivation of CLASS, also for the
types that were derived before."
  (let ((derivation (cons stamp declare)))
    (hashq-set! derivations class derivation)
    (for-each (lambda (instance)
                (and=> (hashq-ref layouts instance)
                       (lambda (layout)
                         (renew! instance class derivation layout))))
              (reverse (predicate-class-instances class)))))

(define (derivation-loaded? stamp)
  "Return true if some class has a derivation with STAMP."
  (hash-fold (lambda (class entry found?) (or found? (eqv? (car entry) stamp)))
             #f derivations))

;;; What has been derived at top level.

;; From a class to a weak table from its types to pairs: the type's name or #f,
;; and whether its fields were chosen.
(define derived (make-weak-key-hash-table))

;; From a class to a weak table from the text of a name to its type.
(define named (make-weak-key-hash-table))

(define lock (make-mutex))

(define (table-of tables class make-table)
  (call-with-blocked-asyncs
   (lambda ()
     (with-mutex lock
       (or (hashq-ref tables class)
           (hashq-set! tables class (make-table)))))))

(define (derived-entry types x)
  (cond ((record? x)
         (let loop ((type (struct-vtable x)))
           (and type (or (hashq-ref types type)
                         (loop (record-type-parent type))))))
        ((goops-instance? x)
         (or-map (lambda (type) (hashq-ref types type)) (goops-ancestors x)))
        (else #f)))

(define (derived-type-of class x)
  "If CLASS has been derived for a type of the struct X, return the very type
that its methods take X to have.  Else return #f."
  (let ((types (hashq-ref derived class)))
    (and types
         (or-map (lambda (part)
                   (and=> (derived-entry types part)
                          (lambda (entry)
                            (struct-vtable (if (cdr entry) part x)))))
                 (if (and (record? x) (exception? x))
                     (simple-exceptions x)
                     (list x))))))

;;; Deriving.

(define (derivable-type? type)
  "Return true if TYPE is a record type, or a class of GOOPS objects."
  (or (record-type? type) (and (goops-instance? type) (object-class? type))))

(define (refuse key place template . arguments)
  (scm-error key "derive-instances" (string-append "~A" template)
             (cons place arguments) #f))

(define (checked-type place object written)
  (or (and (derivable-type? object) object)
      (and (procedure? object) (record-type-of-predicate object))
      (refuse 'wrong-type-arg place "~S is not a record type, a known \
predicate of one, or a class of GOOPS objects; give the type" written)))

(define (checked-layout place type written chosen)
  (for-each (lambda (name)
              (unless (memq name (field-names type))
                (refuse 'misc-error place
                        "~S has no field ~S; its fields are ~S"
                        written name (field-names type))))
            (or chosen '()))
  (make-layout type chosen))

;; A copy of the derivation at the place of `derive-instances' gives an instance
;; that place and its scope.  It is good as long as the table has the same text.
(define (chosen-derivation place class local? stamp copy)
  (unless (predicate-class? class)
    (refuse 'wrong-type-arg place "~S is not a class" class))
  (let ((entry (hashq-ref derivations class))
        (name (predicate-class-name class)))
    (cond ((and copy (or local? (not entry) (eqv? stamp (car entry))))
           (cons stamp copy))
          ((not entry)
           (refuse 'misc-error place "cannot derive ~A, which has no \
derivation; give it one with define-derivation" name))
          (local?
           (refuse 'misc-error place "cannot derive ~A in a let-instance of \
it, unless its define-derivation is defined or imported before this form" name))
          (else entry))))

(define (note-derived! class layout name)
  (let ((types (table-of derived class make-weak-key-hash-table))
        (names (table-of named class make-weak-value-hash-table))
        (type (layout-type layout)))
    (when name
      (let ((former (hash-ref names name)))
        (when (and former (not (eq? former type))
                   (equal? (and=> (hashq-ref types former) car) name))
          (hashq-remove! types former)
          (remove-instance! class former)))
      (hash-set! names name type))
    (hashq-set! types type (cons (or name (and=> (hashq-ref types type) car))
                                 (and (layout-chosen layout) #t)))))

(define (derive! place type written name chosen . requests)
  "Declare instances for TYPE, which was WRITTEN at PLACE, with the CHOSEN
fields or all.  They replace those of a former type of the same NAME, which is
(variable . module-name), (variable . #f) in a script, or #f if it is not at top
level.  Each request is (class local? stamp copy)."
  (let* ((layout (checked-layout place (checked-type place type written)
                                 written chosen))
         (fields (layout-fields layout))
         (name (and name (object->string
                          (cons (car name)
                                (or (cdr name)
                                    (module-name (current-module)))))))
         (derivations (map (lambda (request)
                             (apply chosen-derivation place request))
                           requests)))
    (for-each (lambda (class local? derivation)
                (explain-failures! class)
                (cond (local? ((cdr derivation) layout fields))
                      (else
                       (declare-noting-layout! class derivation layout fields)
                       (note-derived! class layout name))))
              (map car requests) (map cadr requests) derivations)))
