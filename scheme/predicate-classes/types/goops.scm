;;; Following GOOPS classes that are defined again.  The core loads this for the
;;; first redefinable class that serves as a type.

(define-module (predicate-classes types goops)
  #:use-module (ice-9 atomic)
  #:use-module (predicate-classes internal core)
  #:export (follow-redefinitions!))

(define following? (make-atomic-box #f))

;; GOOPS has no hook for this, and polling would cost every call.  The methods of
;; `class-redefinition' are the program's to change.  Whichever it has, only this
;; primitive can give a class that exists other ancestors.
(define (follow-redefinitions!)
  "Make each redefinition of a GOOPS class change the core's answers."
  (unless (atomic-box-swap! following? #t)
    (let* ((goops (resolve-module '(oop goops)))
           (swap (module-ref goops '%modify-instance)))
      (module-set! goops '%modify-instance
                   (lambda (old new)
                     (call-with-blocked-asyncs
                      (lambda ()
                        (swap old new)
                        (when (struct-vtable? old) (%change-answers!)))))))))
