;;; Which instances come nearest to what was wanted.  No predicate of a user's
;;; is run again: what is known of the types says what comes close.

(define-module (predicate-classes kernel messages nearest)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel messages describe)
  #:use-module (predicate-classes kernel messages redefined)
  #:use-module (srfi srfi-1)
  #:export (nearest-to-types nearest-to-values))

(define compared-positions 8)

;; Two types are the nearer, the more of these hold both.
(define families
  (list number? real? rational? integer? list? pair? vector? string? symbol?
        char? record?))

(define (kinship type families)
  ;; Less than 1, so that it only breaks ties.
  (/ (count (lambda (family) (%subtype? type family)) families) 10))

(define (best-first score instances)
  (map cdr (stable-sort (map (lambda (instance) (cons (score instance) instance))
                             instances)
                        (lambda (a b) (> (car a) (car b))))))

(define (penalty instance count)
  (if (and (overload-class? (%instance-class instance))
           (not (%instance-takes? instance count)))
      -100
      0))

(define (nearest-to-values operation instances arguments)
  "Return INSTANCES, with those first that come nearest to accepting ARGUMENTS
in a call of OPERATION."
  (define kin
    (map (lambda (argument position)
           (filter (lambda (family) (family argument)) families))
         arguments (iota compared-positions)))
  (define (type-at instance position)
    (list-ref (%instance-types instance)
              (predicate-index operation instance position)))
  (define (score instance)
    (define (at argument families position)
      (if (namesake instance argument)
          3
          (case (%position-test operation instance position argument)
            ((#t) 2)
            ((#f) (kinship (type-at instance position) families))
            (else 1))))
    (apply + (penalty instance (length arguments))
           (map at arguments kin (iota compared-positions))))
  (best-first score instances))

(define (nearest-to-types instances predicates)
  "Return INSTANCES, with those first whose types come nearest to PREDICATES:
wider ones, narrower ones, related ones, and those that take anything."
  (define kin
    (map (lambda (predicate)
           (filter (lambda (family) (%subtype? predicate family)) families))
         predicates))
  (define (at type predicate families)
    (cond ((%subtype? %anything-type type) 1/20)
          ((%subtype? predicate type) (+ 2 (kinship type families)))
          ((%subtype? type predicate) (+ 1 (kinship type families)))
          (else (kinship type families))))
  (best-first (lambda (instance)
                (apply + (penalty instance (length predicates))
                       (map at (%instance-types instance) predicates kin)))
              instances))
