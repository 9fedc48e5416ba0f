;;; What a random program is made of.
;;;
;;; A program is a list of statements.  It refers to entities, never to names,
;;; so what it means cannot depend on how they are spelt.
;;;
;;; statement:  (class class default)       (declare instance)
;;;             (function function open? (class ...) expression)
;;;             (overload overload)         (specialise specialisation)
;;;             (relay function predicate)  (change change statement)
;;;             (run expression)            (ahead late-class statement)
;;;             (together statement ...)
;;; expression: (call class operation (value ...))   (next (value ...))
;;;             (apply entity (value ...))           (member class (value ...))
;;;             (let (instance ...) expression ...)  (same entity)
;;;             (with class (predicate ...) expression)
;;;             (let-class class default expression ...)
;;;             (body statement ...)                 (both expression ...)
;;;             (delay later first)                  (capture call first)
;;;             (declare instance)                   (perform change)
;;;             (remove class (predicate ...))       (subtype below above)
;;;             (together (declare instance) ...)
;;; instance:   (class (predicate ...) (required-class ...) method [method])
;;; specialisation: (overload (predicate ...) tail method)
;;; tail:       none, optional, key, rest or (rest predicate)
;;; method, default: (label expression)
;;;
;;; A class has two operations, 0 and 1, and the second has a default.  Every
;;; call also passes the fuel that ends the recursion.  A change is a top-level
;;; procedure that declares something, whoever calls it.  A relay is a function
;;; that goes through a class, a function and an overload of its own.  Statements
;;; that stand together add to one class or overload, in one form.

(define-module (test-suite model program)
  #:use-module (ice-9 match)
  #:export (change-witness
            class-arity
            class-late?
            class-ranked?
            class-super
            declares?
            entity-kind
            entity-label
            make-entity
            overload-start
            reused-names
            signature))

(define (make-entity kind label names . properties)
  "Return a class, function, overload or change.  PROPERTIES are pairs."
  (vector kind label names properties))

(define (property entity key) (assq-ref (vector-ref entity 3) key))

(define (entity-kind entity)
  "Return class, function, overload or change."
  (vector-ref entity 0))

(define (entity-label entity)
  "Return a number that nothing else in the program has."
  (vector-ref entity 1))

(define (reused-names entity)
  "Return the names that ENTITY has where names are reused: its own, and then
those of its operations."
  (vector-ref entity 2))

(define (change-witness change)
  "Return a call whose answer CHANGE is likely to alter."
  (property change 'witness))

(define (class-arity class)
  "Return how many variables CLASS has."
  (property class 'arity))

(define (class-late? class)
  "Return whether CLASS is bound late."
  (property class 'late?))

(define (class-ranked? class)
  "Return whether CLASS takes the most specific instance."
  (property class 'ranked?))

(define (class-super class)
  "Return the class that CLASS extends, or #f."
  (property class 'super))

(define (overload-start overload)
  "Return how OVERLOAD starts: undeclared, declared, or with a fallback."
  (property overload 'start))

(define (declares? statement)
  "Return whether STATEMENT declares one or more instances of a class."
  (match statement
    ((or ('declare _) ('together ('declare _) . _)) #t)
    (_ #f)))

(define (signature specialisation)
  "Return what is `equal?' for specialisations that replace each other."
  (match specialisation
    ((_ predicates (or 'key 'rest) _) (list predicates '(rest anything?)))
    ((_ predicates tail _) (list predicates tail))))
