;;; Reading a probe, which the core fills and wipes (dispatch/probe.h).

(define-module (predicate-classes internal probe)
  #:export (call-probed))

;; Users' compiled programs hold the expansion, so it names only Guile's own.
(define-syntax-rule (core name) (@ (guile) name))

;; Each type gets a call of its own, which the processor predicts far better
;; than one that they share.
(define-syntax-rule (call-listed methods vtable arguments otherwise
                                 (key method) ...)
  (cond (((core eq?) vtable ((core vector-ref) methods key))
         (((core vector-ref) methods method) . arguments))
        ...
        (else otherwise)))

(define-syntax-rule (call-probed probe scope x (argument ...) otherwise)
  "Call the method that PROBE has for the variable X on the ARGUMENTs.  If there
is none, or SCOPE is not #f, evaluate OTHERWISE."
  (let ((missed (lambda () otherwise)))
    (if (and ((core not) scope) ((core struct?) x))
        (let ((methods ((core car) probe)))
          ;; This check of the length spares all the others.
          (if (and ((core vector?) methods)
                   ((core vector-ref) methods 16))
              (let ((vtable ((core struct-vtable) x)))
                (call-listed methods vtable (argument ...) (missed)
                             (0 1) (2 3) (4 5) (6 7) (8 9) (10 11) (12 13)
                             (14 15)))
              (missed)))
        (missed))))
