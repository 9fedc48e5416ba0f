;;; Random values of any type, as samples for check-laws.

(use-modules (predicate-classes)
             (predicate-classes laws)
             (predicate-classes prelude)
             (predicate-classes types)
             (srfi srfi-1)
             (srfi srfi-9))

(define-class (Arbitrary a)
  (arbitrary _ "Return a random value, drawn from a random state."))

(define-qualified (arbitrary-of type state) (Arbitrary)
  (with-instance ((Arbitrary type)) (arbitrary state)))

(define-instances Arbitrary
  ((integer?) ((arbitrary state) (- (random 7 state) 3)))
  ((char?) ((arbitrary state) (string-ref "abAB" (random 4 state))))
  ((string?)
   ((arbitrary state) (list->string (arbitrary-of (list-of char?) state))))
  (((list-of t)) #:for-all (t)
   ((arbitrary state)
    (list-tabulate (random 4 state) (lambda (_) (arbitrary-of t state)))))
  (((vector-of t)) #:for-all (t)
   ((arbitrary state) (list->vector (arbitrary-of (list-of t) state))))
  (((pair-of a b)) #:for-all (a b)
   ((arbitrary state) (cons (arbitrary-of a state) (arbitrary-of b state)))))

(define (samples type)
  (let ((state (seed->random-state 1)))
    (list-tabulate 30 (lambda (_) (arbitrary-of type state)))))

(define (report what breaches)
  (format #t "~a: ~a\n" what
          (if (null? breaches) "lawful" (map car breaches))))

(for-each (lambda (type) (report type (check-laws Ord (samples type))))
          (list (list-of integer?)
                (vector-of (pair-of string? (list-of integer?)))))

;; An equality that forgives small differences is not transitive.
(define-record-type <reading> (reading value) reading? (value reading-value))

(define-instance (Arbitrary reading?)
  ((arbitrary state) (reading (arbitrary-of integer? state))))

(define-instance (Eq reading?)
  ((== a b) (<= (abs (- (reading-value a) (reading-value b))) 1)))

(report "readings" (check-laws Eq (samples reading?)))
