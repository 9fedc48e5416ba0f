;;; The class option #:trailing, for a method whose parameters were not seen.

(define-module (predicate-classes trailing run)
  #:export (apply-trailing))

;; Asking for an arity is slow.
(define limits (make-weak-key-hash-table))

(define (most-arguments procedure)
  (or (hashq-ref limits procedure)
      (let ((arity (or (procedure-minimum-arity procedure) '(0 0 #t))))
        (hashq-set! limits procedure
                    (if (caddr arity) +inf.0 (+ (car arity) (cadr arity)))))))

(define (apply-trailing trailing method positions arguments)
  "Apply METHOD to ARGUMENTS, of which the procedure TRAILING deals with those
beyond the number of POSITIONS."
  (apply trailing
         (apply method (if (> (most-arguments method) positions)
                           arguments
                           (list-head arguments positions)))
         (list-tail arguments positions)))
