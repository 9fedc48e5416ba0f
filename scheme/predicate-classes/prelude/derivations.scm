;;; The table of derivations, and what `derive-instances' does when it runs.

(define-module (predicate-classes prelude derivations)
  #:use-module ((ice-9 threads) #:select (make-mutex with-mutex))
  #:use-module (predicate-classes)
  #:use-module (predicate-classes prelude layout)
  #:export (add-derivation!
            derivation-loaded?
            derive!
            derived?))

;; From a class to a pair of a stamp, which tells one text of its derivation
;; from another, and a procedure that declares the instance for a layout.
(define derivations (make-weak-key-hash-table))

(define (add-derivation! class stamp declare)
  "Make DECLARE, whose text has STAMP, the derivation of CLASS."
  (hashq-set! derivations class (cons stamp declare)))

(define (derivation-loaded? stamp)
  "Return true if some class has a derivation with STAMP."
  (hash-fold (lambda (class entry found?) (or found? (eqv? (car entry) stamp)))
             #f derivations))

;;; What has been derived at top level.

;; From a class to a weak table from its record types to their names, or to #t.
(define derived (make-weak-key-hash-table))

(define lock (make-mutex))

(define (types-of class)
  (call-with-blocked-asyncs
   (lambda ()
     (with-mutex lock
       (or (hashq-ref derived class)
           (let ((types (make-weak-key-hash-table)))
             (hashq-set! derived class types)
             types))))))

(define (derived? class type)
  "Return true if CLASS has been derived for TYPE or for an ancestor."
  (let ((types (hashq-ref derived class)))
    (let loop ((type type))
      (and types type
           (or (hashq-ref types type) (loop (record-type-parent type)))
           #t))))

;;; Deriving.

(define (refuse key place template . arguments)
  (scm-error key "derive-instances" (string-append "~A" template)
             (cons place arguments) #f))

(define (checked-layout place type written chosen)
  (unless (record-type? type)
    (refuse 'wrong-type-arg place
            "~S is not a record type; give the type, not its predicate"
            written))
  (for-each (lambda (name)
              (unless (memq name (record-type-fields type))
                (refuse 'misc-error place
                        "~S has no field ~S; its fields are ~S"
                        written name (record-type-fields type))))
            (or chosen '()))
  (make-layout type chosen))

;; A copy of the derivation at the place of `derive-instances' gives an instance
;; that place and its scope.  It is good as long as the table has the same text.
(define (declarer place class local? stamp copy)
  (unless (predicate-class? class)
    (refuse 'wrong-type-arg place "~S is not a class" class))
  (let ((entry (hashq-ref derivations class))
        (name (predicate-class-name class)))
    (cond ((and copy (or local? (not entry) (eqv? stamp (car entry)))) copy)
          ((not entry)
           (refuse 'misc-error place "cannot derive ~A, which has no \
derivation; give it one with define-derivation" name))
          (local?
           (refuse 'misc-error place "cannot derive ~A in a let-instance of \
it, unless its define-derivation is defined or imported before this form" name))
          (else (cdr entry)))))

(define (note-derived! class type name)
  (let ((types (types-of class)))
    (when name
      (for-each (lambda (former)
                  (hashq-remove! types former)
                  (remove-instance! class former))
                (hash-fold (lambda (other other-name formers)
                             (if (and (not (eq? other type))
                                      (equal? other-name name))
                                 (cons other formers)
                                 formers))
                           '() types)))
    (hashq-set! types type (or name (hashq-ref types type #t)))))

(define (derive! place type written name chosen . requests)
  "Declare instances for TYPE, which was WRITTEN at PLACE, with the CHOSEN
fields or all.  They replace those of a former type of the same NAME, which is
(symbol . module-name), (symbol . #f) in a script, or #f if it is not at top
level.  Each request is (class local? stamp copy)."
  (let* ((layout (checked-layout place type written chosen))
         (fields (layout-fields layout))
         (name (and name (cons (car name)
                               (or (cdr name) (module-name (current-module))))))
         (declarers (map (lambda (request) (apply declarer place request))
                         requests)))
    (for-each (lambda (request declare)
                (declare layout fields)
                (unless (cadr request)
                  (note-derived! (car request) type name)))
              requests declarers)))
