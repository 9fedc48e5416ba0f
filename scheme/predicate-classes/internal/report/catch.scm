;;; A `catch' that also works while an exception handler runs.
;;;
;;; There, Guile 3.0.8 passes over every handler installed since, so an error in
;;; a record's printer would escape from the message that shows the record.  A
;;; private fluid of `raise-exception' causes that.  It is known by its value;
;;; where no fluid has such a value, this is plain `catch'.

(define-module (predicate-classes internal report catch)
  #:use-module ((system vm program) #:select (program-free-variables))
  #:export (catch-all))

;; In a handler that does not unwind, the fluid lists the outer handlers.
(define (outer-handlers? value)
  (and (pair? value) (list? value)))

(define fluids (filter fluid? (program-free-variables raise-exception)))

(define (catch-all thunk handler)
  "Call THUNK, or else the thunk HANDLER if that raises any exception."
  (let ((culprits (filter (compose outer-handlers? fluid-ref) fluids)))
    (with-fluids* culprits (map not culprits)
      (lambda () (catch #t thunk (lambda _ (handler)))))))
