;;; A stock list, written with GOOPS.  from-goops.scm moves it over.

(use-modules (oop goops))

(define-class <item> ()
  (name #:init-keyword #:name #:getter name)
  (price #:init-keyword #:price #:getter price))

(define-class <reduced> (<item>)
  (percent #:init-keyword #:percent #:getter percent))

(define-class <crate> ()
  (items #:init-keyword #:items #:getter items))

(define-generic cost)
(define-method (cost (item <item>)) (price item))
(define-method (cost (item <reduced>))
  (* (next-method) (- 1 (/ (percent item) 100))))
(define-method (cost (crate <crate>)) (apply + (map cost (items crate))))

(define-method (equal? (a <item>) (b <item>)) (equal? (name a) (name b)))

(define-method (name (crate <crate>))
  (string-join (map name (items crate)) " and "))

(define-method (label thing . options)
  (let ((currency (if (null? options) "EUR" (cadr options))))
    (format #f "~a: ~a ~a" (name thing) (cost thing) currency)))

(define tea (make <item> #:name "tea" #:price 4))
(define cake (make <reduced> #:name "cake" #:price 10 #:percent 20))
(define crate (make <crate> #:items (list tea cake)))

(for-each (lambda (line) (display line) (newline))
          (list (label tea) (label cake #:currency "CHF") (label crate)
                (equal? tea (make <item> #:name "tea" #:price 5))
                (equal? "tea" "cake")))
