;;; What deriving and printing need of GOOPS.  Only a program that gives them a
;;; GOOPS class loads this.

(define-module (predicate-classes prelude goops)
  #:use-module ((ice-9 threads) #:select (make-mutex with-mutex))
  #:use-module (oop goops)
  #:export (goops-ancestors
            goops-name
            object-class?
            set-goops-printer!
            slot-accessor
            slot-copier
            slot-names))

(define (object-class? x)
  "Return true if X is a class whose instances are GOOPS objects."
  (and (is-a? x <class>) (memq <object> (class-precedence-list x)) #t))

(define (goops-name class)
  "Return the name of CLASS, a symbol."
  (let ((name (and (slot-bound? class 'name) (class-name class))))
    (if (symbol? name) name '???)))

(define (goops-ancestors object)
  "Return the class of OBJECT and its superclasses."
  (class-precedence-list (class-of object)))

(define (slot-names class)
  "Return the names of the slots of CLASS, inherited ones first."
  (let ((names (map slot-definition-name (class-slots class))))
    ;; That one is where GOOPS keeps the others.
    (if (is-a? class <redefinable-class>) (delq 'indirect-slots names) names)))

(define (own-slot-names class)
  (filter (lambda (name)
            (not (memq (slot-definition-allocation
                        (class-slot-definition class name))
                       '(#:class #:each-subclass))))
          (slot-names class)))

(define (slot-accessor name)
  "Return a procedure that reads the slot NAME of an object."
  (lambda (object) (slot-ref object name)))

;; GOOPS's own error shows the object, whose printer may come here again.
(define (refuse-lost-slot class name)
  (scm-error 'misc-error "derive-instances"
             "~A no longer has the slot ~A of #:fields; derive again"
             (list (goops-name class) name) #f))

(define lock (make-mutex))

(define (slot-copier chosen unbound shared?)
  "Return a procedure that copies the slots CHOSEN of an object into a record,
with UNBOUND for those that have no value.  If CHOSEN is #f it copies all; those
that objects share only if SHARED?.  Objects of one class give records of one
type."
  (define types (make-weak-key-hash-table))
  ;; A class may have been defined again since, with other slots.
  (define (known-type class names)
    (let ((type (hashq-ref types class)))
      (and type (equal? (record-type-fields type) names) type)))
  (define (new-type class names)
    (call-with-blocked-asyncs
     (lambda ()
       (with-mutex lock
         (or (known-type class names)
             (let ((type (make-record-type (goops-name class) names)))
               (hashq-set! types class type)
               type))))))
  (lambda (object)
    (let* ((class (class-of object))
           (names (cond (chosen)
                        (shared? (slot-names class))
                        (else (own-slot-names class)))))
      (apply make-struct/no-tail
             (or (known-type class names) (new-type class names))
             (map (lambda (name)
                    (cond ((and chosen (not (slot-exists? object name)))
                           (refuse-lost-slot class name))
                          ((slot-bound? object name) (slot-ref object name))
                          (else unbound)))
                  names)))))

(define printer-methods (make-weak-key-hash-table))

(define (set-goops-printer! class print)
  "Make `write' and `display' call PRINT with an instance of CLASS, the port,
and a thunk that prints as before.  Do nothing if they do so already."
  (define (install! generic)
    (let ((former (or-map (lambda (old)
                            (and (equal? (method-specializers old)
                                         (list class <top>))
                                 old))
                          (generic-function-methods generic))))
      (unless (hashq-ref printer-methods former)
        (let ((new (method ((object class) port)
                     (print object port
                            (lambda ()
                              (call-former former next-method object port))))))
          (hashq-set! printer-methods new #t)
          (add-method! generic new)))))
  (install! (primitive-generic-generic write))
  (install! (primitive-generic-generic display)))

(define (call-former former next object port)
  (cond ((not former) (next object port))
        ((slot-ref former 'make-procedure)
         => (lambda (make-procedure) ((make-procedure next) object port)))
        (else ((method-procedure former) object port))))
