;;; A `catch' that also works while an exception handler runs.
;;;
;;; There, Guile 3.0.8 passes over every handler installed since, so an error in
;;; a record's printer would escape from the message that shows the record.  A
;;; private fluid of `raise-exception' causes that.  It is known by its value;
;;; where no fluid has such a value, as in 3.0.10, this is plain `catch'.

(define-module (predicate-classes kernel messages catch)
  #:use-module ((system vm program) #:select (program-free-variables))
  #:export (call-with-own-handlers catch-all))

;; In a handler that does not unwind, the fluid lists the outer handlers.
(define (outer-handlers? value)
  (and (pair? value) (list? value)))

(define fluids (filter fluid? (program-free-variables raise-exception)))

(define (call-with-own-handlers thunk)
  "Call THUNK so that the exception handlers that it installs take effect."
  (let loop ((fluids fluids))
    (cond ((null? fluids) (thunk))
          ((outer-handlers? (fluid-ref (car fluids)))
           (with-fluids (((car fluids) #f)) (loop (cdr fluids))))
          (else (loop (cdr fluids))))))

(define (catch-all thunk handler)
  "Call THUNK, or else the thunk HANDLER if that raises any exception."
  (call-with-own-handlers (lambda () (catch #t thunk (lambda _ (handler))))))
