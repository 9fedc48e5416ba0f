;;; Public macros whose code is loaded only when one is used, so that a compiled
;;; program starts without it.

(define-module (predicate-classes internal lazy-syntax)
  #:export (define-lazy-syntax))

(define-syntax-rule (define-lazy-syntax name expand documentation)
  "Define NAME as a macro that the autoloaded procedure EXPAND expands."
  (define-syntax name (lambda (form) documentation (expand form))))
