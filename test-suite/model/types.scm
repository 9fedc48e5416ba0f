;;; The values and predicates of random programs: what the model takes them to
;;; be, and their definitions in Scheme.

(define-module (test-suite model types)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (accepts?
            all-predicates
            below?
            plain-predicates
            sample-values
            type-definitions
            type-names
            unproved-subtypes))

;; A symbol stands for the record in the variable of that name.
(define samples '(0 1 2.0 2.5 "s" a-point a-parent a-child))

;; The name, the values that it accepts, and what is directly above it.
(define predicates
  `((anything? (#:k ,@samples))
    (number? (0 1 2.0 2.5) anything?)
    (integer? (0 1 2.0) number?)
    (exact-integer? (0 1) integer?)
    (just-one (1) exact-integer?)
    (string? ("s") anything?)
    (point? (a-point) anything?)
    (<parent> (a-parent a-child) anything?)
    (child? (a-child) <parent>)
    (small? (0 2.0 "s") anything?)
    (tiny? (0) anything?)))

(define (sample-values)
  "Return the values that programs pass."
  samples)

(define (all-predicates)
  "Return the names of the predicates."
  (map first predicates))

(define (plain-predicates)
  "Return those that a value's type alone decides."
  '(anything? number? exact-integer? string? point? <parent> child?))

(define (unproved-subtypes)
  "Return the true pairs (below above) that count only once they are declared."
  '((tiny? small?) (tiny? exact-integer?)))

(define (entry predicate)
  (match predicate
    (('private _ . accepted) (list predicate accepted 'anything?))
    (name (assq name predicates))))

(define (accepts? predicate value)
  "Return whether PREDICATE accepts VALUE."
  (and (member value (second (entry predicate))) #t))

(define (below? predicate other declared)
  "Return whether PREDICATE is a subtype of OTHER, given the DECLARED pairs."
  (or (equal? predicate other)
      (any (lambda (above) (below? above other declared))
           (append (cddr (entry predicate))
                   (filter-map (match-lambda
                                 ((below above)
                                  (and (eq? below predicate) above)))
                               declared)))))

(define (type-definitions)
  "Return forms that define the values and predicates that Guile lacks."
  '((define-record-type point (make-point) point?)
    (define <parent> (make-record-type 'parent '() #:extensible? #t))
    (define <child> (make-record-type 'child '() #:parent <parent>))
    (define child? (record-predicate <child>))
    (define a-point (make-point))
    (define a-parent ((record-constructor <parent>)))
    (define a-child ((record-constructor <child>)))
    (define just-one (one-of 1))
    (define (small? x) (member x '(0 2.0 "s")))
    (define (tiny? x) (eqv? x 0))))

(define (type-names)
  "Return those of their names that programs use."
  '(point? <parent> child? a-point a-parent a-child just-one small? tiny?))
