;;; with-goops.scm, moved over.  The program runs after each step.

;;; Step 1: import overloads.  GOOPS classes serve as predicates, so the data
;;; can stay as it is.

(use-modules (oop goops) (predicate-classes overload) (srfi srfi-9))

(define-class <item> ()
  (name #:init-keyword #:name #:getter name)
  (price #:init-keyword #:price #:getter price))

(define-class <reduced> (<item>)
  (percent #:init-keyword #:percent #:getter percent))

;;; Step 5, the last: a class that needs no inheritance can become a record.
;;; Its name stands for the record type now, and the overloads need no change.

(define-record-type <crate> (make-crate items) crate? (items items))

;;; Step 2: `define-generic' becomes `declare-overload', `define-method' becomes
;;; `define/overload', and `next-method' becomes `next-instance' with the
;;; arguments.  `define/overloads' holds several, and binds their calls early.

(declare-overload cost "Return what a thing costs.")
(define/overloads cost
  (((item <item>)) (price item))
  (((item <reduced>)) (* (next-instance item) (- 1 (/ (percent item) 100))))
  (((crate <crate>)) (apply + (map cost (items crate)))))

;;; Step 3: where a method extends a core procedure or a getter, keep that as
;;; the fallback.

(declare-overload equal? #:fallback equal?)
(define/overload (equal? (a <item>) (b <item>)) (equal? (name a) (name b)))

(declare-overload name #:fallback name)
(define/overload (name (crate <crate>))
  (string-join (map name (items crate)) " and "))

;;; Step 4: options need no taking apart by hand.

(define/overload (label thing #:key (currency "EUR"))
  (format #f "~a: ~a ~a" (name thing) (cost thing) currency))

(define tea (make <item> #:name "tea" #:price 4))
(define cake (make <reduced> #:name "cake" #:price 10 #:percent 20))
(define crate (make-crate (list tea cake)))

(for-each (lambda (line) (display line) (newline))
          (list (label tea) (label cake #:currency "CHF") (label crate)
                (equal? tea (make <item> #:name "tea" #:price 5))
                (equal? "tea" "cake")))
