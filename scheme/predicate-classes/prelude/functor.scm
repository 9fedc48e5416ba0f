;;; Containers that can be mapped over and flattened.

(define-module (predicate-classes prelude functor)
  #:use-module (predicate-classes)
  #:use-module ((srfi srfi-1) #:select (append-reverse))
  #:export (Functor fmap Monad pure >>=))

(define-class (Functor t)
  "Containers whose elements can be mapped."
  (fmap _ t "(fmap procedure container)

Return a container of the same shape, with the procedure applied to each
element."))

(define-class (Monad t)
  "Functors that can hold one value, and be flattened."
  #:extends ((Functor t))
  (pure _ "Return a container of just this value.  Choose the instance with
`with-instance'; otherwise it is the newest.")
  (>>= t _ "(>>= container procedure)

Apply the procedure to each element, and join the containers that it returns."))

(define (join-results results kind? kind ->list)
  (let loop ((results results) (elements '()))
    (cond ((null? results) (reverse! elements))
          ((kind? (car results))
           (loop (cdr results)
                 (append-reverse (->list (car results)) elements)))
          (else
           (scm-error 'wrong-type-arg ">>=" "the procedure must return a ~A"
                      (list kind) #f)))))

(define-instance (Functor vector?)
  ((fmap f xs) (list->vector (map f (vector->list xs)))))

(define-instance (Functor list?)
  (fmap map))

(define-instance (Monad vector?)
  (pure vector)
  ((>>= xs f)
   (list->vector
    (join-results (map f (vector->list xs)) vector? 'vector vector->list))))

(define-instance (Monad list?)
  (pure list)
  ((>>= xs f) (join-results (map f xs) list? 'list identity)))
