;;; Equality.

(define-module (predicate-classes prelude eq)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes types)
  #:export (Eq == /= define-equality))

(define-class (Eq a)
  "Values that can be equal.  Whoever overrides Eq must override Hash to match."
  #:minimal ((==) (/=))
  ((== a a "Return true if the two values are equal.")
   (lambda (x y) (not (/= x y))))
  ((/= a a "Return true if the two values differ.")
   (lambda (x y) (not (== x y)))))

;; A default dispatches anew, so it would lead a local instance that calls
;; `next-instance' straight back to itself.  Hence both methods.
(define-syntax-rule (define-equality (predicate x y) test)
  "Declare an instance of Eq in which X equals Y if TEST is true."
  (define-instance (Eq predicate)
    ((== x y) test)
    ((/= x y) (not test))))

(define-equality (anything? x y) (equal? x y))

(define-equality (number? x y) (= x y))

(define-equality (pair? x y)
  (and (== (car x) (car y)) (== (cdr x) (cdr y))))

(define-equality (vector? x y)
  (and (= (vector-length x) (vector-length y))
       (let loop ((index 0))
         (or (= index (vector-length x))
             (and (== (vector-ref x index) (vector-ref y index))
                  (loop (1+ index)))))))
