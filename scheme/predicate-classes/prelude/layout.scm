;;; A layout: what derived instances need to know of a record type, worked out
;;; once.

(define-module (predicate-classes prelude layout)
  #:export (field-indices
            field-ref
            layout-fields
            layout-for
            layout-labels
            layout-seed
            layout-type
            make-layout
            same-type?))

(define-syntax-rule (define-part name index documentation)
  (define-inlinable (name layout) documentation (vector-ref layout index)))

(define-part layout-type 0 "Return the record type of LAYOUT.")
(define-part layout-indices 1 "Return the list of the fields' positions.")
(define-part layout-seed 2 "Return a hash of the type's name.")
(define-part layout-labels 3 "Return the text before each field and the end.")
(define-part layout-chosen 4 "Return the names given to #:fields, or #f.")
(define-part layout-descendants 5 "Return a table of layouts by type, or #f.")

;; Guile compiles `struct-ref' in line only for a constant index.
(define-syntax-rule (ref-by-case record index constant ...)
  (case index
    ((constant) (struct-ref record constant)) ...
    (else (struct-ref record index))))

(define-syntax-rule (field-ref record-expression index-expression)
  "Return the field of a record at an index."
  (let ((record record-expression) (index index-expression))
    (ref-by-case record index 0 1 2 3 4 5 6 7)))

(define (labels type names)
  (let loop ((start (simple-format #f "#<~a" (record-type-name type)))
             (names names))
    (if (null? names)
        (list (string-append start ">"))
        (cons (simple-format #f "~a ~a: " start (car names))
              (loop "" (cdr names))))))

(define (make-layout type chosen)
  "Return the layout of TYPE with the fields named in CHOSEN, or with all of
them if that is #f."
  (let ((names (record-type-fields type)))
    (vector type
            (if chosen
                (map (lambda (name) (list-index names name)) chosen)
                (iota (length names)))
            (hash (record-type-name type) #xffffffff)
            (labels type (or chosen names))
            chosen
            #f)))

(define (layout-fields layout)
  "Return an alist from the names of the fields in LAYOUT to their accessors."
  (let ((type (layout-type layout)))
    (map (lambda (name index)
           (let ((checked (record-accessor type index)))
             (cons name
                   (lambda (record)
                     (if (and (struct? record)
                              (eq? (struct-vtable record) type))
                         (field-ref record index)
                         (checked record))))))
         (or (layout-chosen layout) (record-type-fields type))
         (layout-indices layout))))

;; Threads that race here only make a layout twice.
(define (descendant-layout layout type)
  (unless (layout-descendants layout)
    (vector-set! layout 5 (make-weak-key-hash-table)))
  (let ((table (layout-descendants layout)))
    (or (hashq-ref table type)
        (let ((new (make-layout type (layout-chosen layout))))
          (vector-set! new 0 #f)        ;or the table would keep its key
          (hashq-set! table type new)
          new))))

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
