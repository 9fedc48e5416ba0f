;;; Quantities with units, under + - * /.

(use-modules (predicate-classes)
             (predicate-classes arithmetic)
             (predicate-classes prelude)
             (predicate-classes types)
             (srfi srfi-1)
             (srfi srfi-9))

;; POWERS has the exponents of metres, kilograms and seconds.
(define-record-type <quantity> (quantity amount powers) quantity?
  (amount amount) (powers powers))

(define metre (quantity 1 '(1 0 0)))
(define kilogram (quantity 1 '(0 1 0)))
(define second (quantity 1 '(0 0 1)))

(define (->quantity x)
  (if (quantity? x) x (quantity x '(0 0 0))))

(define (alike operate)
  (lambda (a b)
    (unless (equal? (powers a) (powers b))
      (error "units differ:" (show a) (show b)))
    (quantity (operate (amount a) (amount b)) (powers a))))

(define (scaled operate combine-powers x y)
  (let* ((a (->quantity x))
         (b (->quantity y))
         (result (map combine-powers (powers a) (powers b))))
    (if (every zero? result)
        (operate (amount a) (amount b))
        (quantity (operate (amount a) (amount b)) result))))

(define factor? (any-of number? quantity?))

;; Two numbers never get here: + - * / hand them straight to Guile.
(define-instance (Arithmetic factor? factor?)
  ((mul x y) (scaled * + x y))
  ((div x y) (scaled / - x y)))

;; This one leaves mul and div to the instance above.
(define-instance (Arithmetic quantity? quantity?)
  (add (alike +))
  (sub (alike -)))

(define-instance (Show quantity?)
  ((show-to q port)
   (show-to (amount q) port)
   (for-each (lambda (unit power)
               (case power
                 ((0) #t)
                 ((1) (format port " ~a" unit))
                 (else (format port " ~a^~a" unit power))))
             '(m kg s) (powers q))))

(define (print label value)
  (format #t "~a: ~a\n" label (show value)))

(define distance (+ (* 150 metre) (* 50 metre)))
(define speed (/ distance (* 20 second)))

(print "speed" speed)
(print "backwards" (- speed))
(print "energy" (* 1/2 (* 80 kilogram) speed speed))
(print "laps" (/ distance (* 50 metre)))
(print "nonsense" (catch 'misc-error
                    (lambda () (+ distance speed))
                    (lambda _ 'refused)))
