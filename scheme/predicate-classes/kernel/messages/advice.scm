;;; Advice that settles an ambiguity.

(define-module (predicate-classes kernel messages advice)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel messages brief)
  #:use-module (predicate-classes kernel messages describe)
  #:use-module (predicate-classes kernel messages redefined)
  #:use-module (predicate-classes kernel run site)
  #:use-module (predicate-classes kernel text)
  #:use-module (srfi srfi-1)
  #:export (how-to-settle))

(define (narrowest predicates)
  ;; PREDICATES are pairs of a type and its text.
  (let ((kept (fold (lambda (predicate kept)
                      (if (any (lambda (other)
                                 (%subtype? (car other) (car predicate)))
                               kept)
                          kept
                          (cons predicate
                                (remove (lambda (other)
                                          (%subtype? (car predicate)
                                                     (car other)))
                                        kept))))
                    '()
                    predicates)))
    (case (length kept)
      ((0) "anything?")
      ((1) (cdar kept))
      (else (text "(all-of ~a)" (join (reverse (map cdr kept)) " "))))))

(define (settling-signature rivals count)
  (map (lambda (position)
         (narrowest
          (filter-map (lambda (rival)
                        (and=> (%instance-predicate-index rival position)
                               (lambda (index)
                                 (cons (list-ref (%instance-types rival) index)
                                       (list-ref (instance-written rival)
                                                 index)))))
                      rivals)))
       (iota count)))

(define (tied? operation a b)
  (let ((types-a (%instance-types a))
        (types-b (%instance-types b)))
    (and (= (length types-a) (length types-b))
         (every (lambda (variable)
                  (let ((a (list-ref types-a variable))
                        (b (list-ref types-b variable)))
                    (and (%subtype? a b) (%subtype? b a))))
                (if (overload-class? (%operation-class operation))
                    (iota (length types-a))
                    (filter identity (%operation-variables operation)))))))

(define formers
  '(any-of all-of none-of pair-of tuple-of list-of vector-of instance-of))

(define (repeatable? written)
  ;; Whether the string WRITTEN surely gives the same predicate when typed again.
  (let repeatable? ((form (read-text written)))
    (or (symbol? form)
        (and (list? form) (pair? form)
             (or (eq? (car form) 'one-of)
                 (and (memq (car form) formers)
                      (every repeatable? (cdr form))))))))

(define (unknown-parts instance)
  (append-map %unknown-parts (%instance-types instance)))

(define (built-from-names? instance)
  ;; Then whatever built its types builds the same ones again.
  (every (lambda (part)
           (eq? part (current-meaning instance (procedure-name part))))
         (unknown-parts instance)))

(define (settling-rest rivals)
  (let ((tails (delete-duplicates
                (map (lambda (rival)
                       (cons (length (%instance-types rival))
                             (drop (signature-words rival)
                                   (length (%instance-types rival)))))
                     rivals))))
    (if (null? (cdr tails)) (cdar tails) '(". rest"))))

(define (takes-untested-rest? instance)
  (let ((rest (site-rest (%instance-site instance))))
    (and rest (not (and (pair? rest) (cdr rest))))))

(define (types-within? a b)
  (every %subtype?
         (append (%instance-types a) (map (const %anything-type)
                                          (%instance-types b)))
         (%instance-types b)))

;; Keywords and their values are no positions to be given types.  But where the
;; types tie, only a fixed number of arguments can win.
(define (settled-with-rest? rivals)
  (and (every takes-untested-rest? rivals)
       (not (any (lambda (a) (every (lambda (b) (types-within? a b)) rivals))
                 rivals))))

(define (how-to-settle operation count rivals)
  "Return lines that say how to settle an ambiguity between RIVALS in a call of
OPERATION with COUNT arguments."
  (let* ((class (%operation-class operation))
         (rivals (reverse (first-few rivals 5)))
         (open? (settled-with-rest? rivals))
         (width (cond ((%class-variable-count class))
                      (open? (apply max (map (compose length %instance-types)
                                             rivals)))
                      (else count)))
         (signature (settling-signature rivals (min 40 width))))
    (define top-level? (memq (car rivals) (%class-instances class)))
    (define where (if top-level? "" ", in the same form,"))
    (define (demands? rival)
      (any (lambda (position)
             (< (%demand-leader operation rival position) position))
           (iota (min 40 count))))
    (cond ((any demands? rivals)
           (list (text "  To settle it, define~a one that is narrower than each, \
or that has" where)
                 "  their types and demands one type wherever any of them does."))
          ((every (lambda (rival) (tied? operation rival (car rivals))) rivals)
           (list (text "  They accept the same arguments.  To settle it, ~a."
                       (if (overload-class? class)
                           "keep only one"
                           "remove one, or choose one with with-instance"))))
          ((any (compose pair? instance-variables) rivals)
           (list (text "  To settle it, define~a one whose types are within \
those of each." where)))
          ((or (every repeatable? signature) (every built-from-names? rivals))
           (cons* (text "  To settle it, define~a the ~a" where
                        (instance-noun class))
                  (clip (text "    (~a)"
                              (join `(,(short-name (%class-name class))
                                      ,@signature
                                      ,@(if open? (settling-rest rivals) '()))
                                    " "))
                        300)
                  (if (every (compose null? unknown-parts) rivals)
                      '()
                      '("  or use declare-subtype! if one predicate implies \
another."))))
          (else
           (list "  A predicate that is made in line may be a new one each time, \
which no other signature can name."
                 (text "  To settle it, give the predicate a name, and declare \
its ~a with that~a." (instance-noun class)
                       (if top-level?
                           ";\n  remove-instance! removes the old one"
                           ""))
                 "  Then use declare-subtype!, or declare one for the all-of of \
both.")))))
