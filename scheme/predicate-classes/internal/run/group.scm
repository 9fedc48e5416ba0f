;;; Declarations that stand together (syntax/group.scm), when they run.

(define-module (predicate-classes internal run group)
  #:use-module (predicate-classes internal core)
  #:export (group-parts
            join-group!
            make-group))

(define (make-group instances methods offers entry-data . entries)
  "Return a vector of a group's data and then its ENTRIES.  INSTANCES has a slot
for each member.  The lists METHODS and OFFERS have a list for each: of its
methods, and of (entry row ...), where the entry is a number.  ENTRY-DATA has a
list for each entry: its operation or the name of that, its vector of flags, and
a procedure that must be told the operation's procedure."
  (apply vector
         (list instances (list->vector methods) (list->vector offers)
               entry-data)
         entries))

(define (field group index)
  (list-ref (vector-ref group 0) index))

(define (group-parts group member . predicates)
  "Return PREDICATES, followed by the methods of GROUP's numbered MEMBER."
  (append predicates (vector-ref (field group 1) member)))

(define (offer-rows! instance rows operation flags note-procedure!)
  (let ((operation (if (symbol? operation)
                       (%class-operation (%instance-class instance) operation)
                       operation)))
    ;; A class that has changed may lack it; declaring will say so.
    (when operation
      (and=> (%operation-procedure operation) note-procedure!)
      (%offer-rows! instance operation flags rows))))

(define (join-group! group member instance)
  "Make INSTANCE the numbered MEMBER of GROUP, and return it."
  (vector-set! (field group 0) member instance)
  (for-each (lambda (offer)
              (apply offer-rows! instance (cdr offer)
                     (list-ref (field group 3) (car offer))))
            (vector-ref (field group 2) member))
  instance)
