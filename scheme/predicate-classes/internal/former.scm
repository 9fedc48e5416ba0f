;;; What only the expansions of earlier releases refer to.

(define-module (predicate-classes internal former)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel run declare)
  #:export (declare-instance! explain-early-use! group-parts join-group!
            make-group note-late-operation! offer-overload-entry!
            promote-instance))

(define promote-instance instance-for-types)

(define (declare-instance! scope instance)
  "Make INSTANCE the newest of its class in SCOPE."
  (declare-instances! scope (list instance)))

(define (explain-early-use! names)
  "Rename the macros that NAMES are bound to in the current module."
  (for-each (lambda (name)
              (when (macro? (module-ref (current-module) name #f))
                (module-define! (current-module) name (renamed-macro name #f))))
            names))

(define (note-late-operation! operation procedure unused)
  "Call `note-procedure!'."
  (note-procedure! operation procedure))

;;; An earlier release bound calls early among the declarations of one `begin'.
;;; Its programs keep their methods and entries in a group.  Their flags are
;;; never raised, so every call takes the general way.

(define (make-group instances methods offers entry-data . entries)
  "Return a group of INSTANCES, their METHODS and ENTRIES."
  (apply vector (cons instances (list->vector methods)) entries))

(define (group-parts group member . predicates)
  "Return PREDICATES and the methods of MEMBER of GROUP."
  (append predicates (vector-ref (cdr (vector-ref group 0)) member)))

(define (join-group! group member instance)
  "Make INSTANCE the MEMBER of GROUP, and return it."
  (vector-set! (car (vector-ref group 0)) member instance)
  instance)

(define (offer-overload-entry! operation procedure)
  "Do nothing."
  #f)
