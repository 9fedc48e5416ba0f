;;; Random types, their values, and patterns for them, with a model of matching.
;;;
;;; A type is the expression for it, and in a pattern ? stands for a variable
;;; that is used once.  A signature is a list of patterns.  The leaves share no
;;; value, and only a pattern can tell how two `box-of's are related.

(define-module (test-suite model shapes)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module (test-suite model seeds)
  #:export (generalised
            matches?
            name-variables
            random-type
            random-value
            shape-definitions
            takes?))

(define leaves '((number? 1 2.5) (string? "s") (char? #\a) (point? (point))))

(define (shape-definitions)
  "Return forms that define the types that Guile lacks."
  '((define-record-type <point> (point) point?)
    (define-record-type <box> (box item) box? (item item))
    (define-parametric-type (box-of t)
      (all-of box? (lambda (b) (match-type (item b) ((x t) #t) (else #f)))))))

(define (random-type depth)
  "Return a type that nests at most DEPTH deep."
  (define (part) (random-type (1- depth)))
  (match (if (or (zero? depth) (chance? 6))
             'leaf
             (any-item '(list-of vector-of box-of box-of pair-of pair-of)))
    ('leaf (car (any-item leaves)))
    ('pair-of (cons 'pair-of (several 2 2 part)))
    (former (list former (part)))))

(define (generalised type)
  "Return TYPE with variables for some parts, and now and then a wrong part."
  (cond ((chance? 4) '?)
        ((chance? 10) (random-type 1))
        ((pair? type) (cons (car type) (map-in-order generalised (cdr type))))
        (else type)))

(define (random-value type)
  "Return an expression for a value of TYPE that has no empty container."
  (define (elements type) (several 1 2 (lambda () (random-value type))))
  (match type
    (('list-of part)
     (fold (lambda (element rest) `(cons ,element ,rest)) ''() (elements part)))
    (('vector-of part) `(vector ,@(elements part)))
    (('box-of part) `(box ,(random-value part)))
    (('pair-of . parts) `(cons ,@(map-in-order random-value parts)))
    (leaf (any-item (assq-ref leaves leaf)))))

(define (takes? pattern value)
  "Return whether a call would take the expression VALUE for PATTERN."
  (match (list pattern value)
    (('? _) #t)
    ((('list-of _) ''()) #t)
    ((('list-of part) ('cons a b)) (and (takes? part a) (takes? pattern b)))
    ((('vector-of part) ('vector . all))
     (every (lambda (element) (takes? part element)) all))
    ((('box-of part) ('box element)) (takes? part element))
    ((('pair-of . parts) ('cons . both)) (every takes? parts both))
    (_ (and (member value (or (assq-ref leaves pattern) '())) #t))))

(define (matches? pattern type)
  "Return whether PATTERN matches TYPE.  Both may also be signatures."
  (or (eq? pattern '?)
      (equal? pattern type)
      (and (pair? pattern) (pair? type)
           (matches? (car pattern) (car type))
           (matches? (cdr pattern) (cdr type)))))

(define (name-variables signature)
  "Return a list of SIGNATURE with its variables named, and then the option that
declares them."
  (define names '())
  (define (named pattern)
    (cond ((pair? pattern) (map-in-order named pattern))
          ((eq? pattern '?)
           (set! names (cons (numbered 't (length names)) names))
           (car names))
          (else pattern)))
  (let ((types (named signature)))
    (cons types (if (null? names) '() `(#:for-all ,(reverse names))))))
