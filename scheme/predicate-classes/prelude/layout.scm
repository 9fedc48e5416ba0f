;;; A layout: what derived instances need to know of a type, worked out once.
;;;
;;; The standard derivations read the fields of a record by position.  For what
;;; is no record of its type, the layout has a view that gives one: a component
;;; of a compound exception, or a copy of the slots of a GOOPS object.

(define-module (predicate-classes prelude layout)
  #:use-module ((predicate-classes prelude giving-up) #:select (note-field!))
  #:use-module ((predicate-classes prelude mix) #:select (hash-range))
  #:autoload (predicate-classes prelude goops) (goops-name
                                                slot-accessor
                                                slot-copier
                                                slot-names)
  #:export (as-record
            as-shown-record
            field-indices
            field-names
            field-ref
            fold-plain-fields
            layout-chosen
            layout-fields
            layout-for
            layout-indices
            layout-labels
            layout-places
            layout-seed
            layout-type
            make-layout
            plain-for?
            same-type?
            type-name
            unbound-slot))

(define-syntax-rule (define-part name index documentation)
  (define-inlinable (name layout) documentation (vector-ref layout index)))

(define-part layout-type 0 "Return the record type or GOOPS class of LAYOUT.")
(define-part layout-indices 1 "Return the list of the fields' positions.")
(define-part layout-seed 2 "Return a hash of the type's name.")
(define-part layout-labels 3 "Return the text before each field and the end.")
(define-part layout-chosen 4 "Return the names given to #:fields, or #f.")
(define-part layout-descendants 5 "Return a table of layouts by type, or #f.")
(define-part layout-view 6 "Return a procedure from a value to a record or #f.")
(define-part layout-plain-type 7 "Return the type if `plain-for?' takes it.")
(define-part layout-count 8 "Return the number of the fields.")
(define-part layout-places 9 "Return a vector of the fields' places.")
(define-part layout-shown-view 10 "Like `layout-view', with shared slots.")

;; Guile compiles `struct-ref' in line only for a constant index.
(define-syntax-rule (ref-by-case record index constant ...)
  (case index
    ((constant) (struct-ref record constant)) ...
    (else (struct-ref record index))))

(define-syntax-rule (field-ref record-expression index-expression)
  "Return the field of a record at an index."
  (let ((record record-expression) (index index-expression))
    (ref-by-case record index 0 1 2 3 4 5 6 7)))

(define (type-name type)
  "Return the name of TYPE, a record type or a GOOPS class."
  (if (record-type? type) (record-type-name type) (goops-name type)))

(define (field-names type)
  "Return the names of the fields of TYPE, a record type or a GOOPS class."
  (if (record-type? type) (record-type-fields type) (slot-names type)))

;; What a view has in place of a slot with no value.
(define unbound-slot
  ((record-constructor
    (make-record-type 'unbound '()
                      (lambda (record port) (display "#<unbound>" port))))))

(define (exception-component type x)
  ;; The first that is of TYPE, if X is an exception that has one; else X.
  (or (and (record? x) (exception? x)
           (or-map (lambda (part)
                     (and (record-type-has-parent? (struct-vtable part) type)
                          part))
                   (simple-exceptions x)))
      x))

;;; Making layouts.

(define (name->string name)
  (if (symbol? name) (symbol->string name) (object->string name display)))

(define (labels type names)
  ;; A string port takes more memory than all the rest of deriving.
  (let loop ((start (string-append "#<" (name->string (type-name type))))
             (names names))
    (if (null? names)
        (list (string-append start ">"))
        (cons (string-append start " " (name->string (car names)) ": ")
              (loop "" (cdr names))))))

;; A field hides an inherited one of the same name, which comes before it.
(define (last-index names name)
  (- (length names) 1 (list-index (reverse names) name)))

(define most-plain-fields 8)            ;as many as `fold-plain-fields' unrolls

(define* (assemble type chosen indices view #:optional (shown-view view))
  (let* ((names (or chosen (field-names type)))
         (count (length names))
         (indices (or indices (iota count))))
    (vector type indices (hash (type-name type) hash-range) (labels type names)
            chosen #f view
            (and (record-type? type) (not (exception-type? type))
                 (<= count most-plain-fields) (equal? indices (iota count))
                 type)
            count
            (list->vector (map (lambda (name) (cons (type-name type) name))
                               names))
            shown-view)))

(define (make-layout type chosen)
  "Return the layout of TYPE with the fields named in CHOSEN, or with all of
them if that is #f."
  (cond ((not (record-type? type))
         (assemble type chosen #f (slot-copier chosen unbound-slot #f)
                   (slot-copier chosen unbound-slot #t)))
        ;; A compound exception is then a record whose field is its components.
        ((not chosen) (assemble type #f #f #f))
        (else
         (assemble type chosen
                   (map (lambda (name) (last-index (field-names type) name))
                        chosen)
                   (and (exception-type? type)
                        (lambda (x) (exception-component type x)))))))

(define (field-accessor type index)
  (let ((checked (record-accessor type index)))
    (lambda (record)
      (cond ((and (struct? record) (eq? (struct-vtable record) type))
             (field-ref record index))
            ((exception-type? type) (checked (exception-component type record)))
            (else (checked record))))))

(define (layout-fields layout)
  "Return an alist from the names of the fields in LAYOUT to their accessors."
  (let ((type (layout-type layout)))
    (map (lambda (place index)
           (let ((ref (if (record-type? type)
                          (field-accessor type index)
                          (slot-accessor (cdr place)))))
             (cons (cdr place) (lambda (x) (note-field! place (ref x))))))
         (vector->list (layout-places layout))
         (layout-indices layout))))

;; Threads that race here only make a layout twice.
(define (descendant-layout layout type)
  (unless (layout-descendants layout)
    (vector-set! layout 5 (make-weak-key-hash-table)))
  (let ((table (layout-descendants layout))
        (chosen (layout-chosen layout)))
    (or (hashq-ref table type)
        ;; By position, since a descendant may have fields of the same names.
        (let ((new (assemble type chosen (and chosen (layout-indices layout))
                             #f)))
          ;; Or the table would keep its key.
          (vector-set! new 0 #f)
          (vector-set! new 7 #f)
          (hashq-set! table type new)
          new))))

;;; Using them.

(define-inlinable (as-record x layout)
  "Return the record that holds the fields of X, which LAYOUT serves."
  (let ((view (layout-view layout)))
    (if view (view x) x)))

(define (as-shown-record x layout)
  "Like `as-record', but with the slots that X shares with other objects."
  (let ((view (layout-shown-view layout)))
    (if view (view x) x)))

(define-inlinable (layout-for record layout)
  "Return the layout of the very type of RECORD, which is that of LAYOUT or a
descendant.  Going by that keeps the laws across a family of types."
  (if (eq? (struct-vtable record) (layout-type layout))
      layout
      (descendant-layout layout (struct-vtable record))))

(define-inlinable (field-indices record layout)
  "Return the positions of the fields of RECORD that count."
  (layout-indices (layout-for record layout)))

(define-inlinable (same-type? x y)
  "Return true if the records X and Y are of the very same type."
  (eq? (struct-vtable x) (struct-vtable y)))

;;; The usual case, in straight code.

(define-inlinable (plain-for? x layout)
  "Return true if the struct X is a record of the very type of LAYOUT, whose
fields are a few and the first."
  (eq? (struct-vtable x) (layout-plain-type layout)))

(define-syntax unrolled
  (syntax-rules ()
    ((_ count (index so-far) go-on? step) so-far)
    ((_ count (index so-far) go-on? step constant more ...)
     (if (and (not (eq? count constant)) go-on?)
         (let ((so-far (let ((index constant)) step)))
           (unrolled count (index so-far) go-on? step more ...))
         so-far))))

(define-syntax-rule (fold-plain-fields layout (index (so-far seed)) go-on? step)
  "Bind SO-FAR to SEED, and then to STEP for each INDEX of a field of LAYOUT, as
long as GO-ON? is true; and return it.  Only for what `plain-for?' takes."
  (let ((count (layout-count layout)) (so-far seed))
    (unrolled count (index so-far) go-on? step 0 1 2 3 4 5 6 7)))
