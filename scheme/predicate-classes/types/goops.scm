;;; Following GOOPS classes that are defined again.  The core loads this for the
;;; first redefinable class that serves as a type.

(define-module (predicate-classes types goops)
  #:use-module (ice-9 atomic)
  #:use-module (oop goops)
  #:use-module (predicate-classes internal core)
  #:export (follow-redefinitions!))

(define following? (make-atomic-box #f))

;; GOOPS has no hook for this, and polling would cost every call.  Its method
;; has no `next-method' to add to, so this one takes its place and calls it.
(define (follow-redefinitions!)
  "Make each redefinition of a GOOPS class change the core's answers."
  (unless (atomic-box-swap! following? #t)
    (let ((redefine (method-procedure
                     (or-map (lambda (method)
                               (and (equal? (method-specializers method)
                                            (list <redefinable-class>
                                                  <redefinable-class>))
                                    method))
                             (generic-function-methods class-redefinition)))))
      (add-method! class-redefinition
                   (method ((old <redefinable-class>) (new <redefinable-class>))
                     (dynamic-wind noop
                                   (lambda () (redefine old new))
                                   %change-answers!))))))
