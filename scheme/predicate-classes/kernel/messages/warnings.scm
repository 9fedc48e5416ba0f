;;; Warnings about what a declaration does to others.

(define-module (predicate-classes kernel messages warnings)
  #:use-module (predicate-classes kernel messages describe)
  #:use-module (predicate-classes kernel text)
  #:export (warn-of-dropped))

(define (warn-of-dropped name dropped)
  "Warn that defining the class NAME again has DROPPED instances."
  (for-each (lambda (loss)
              (simple-format (current-warning-port)
                             "WARNING: redefining ~a dropped the instance ~a \
at ~a, which lacks ~a\n"
                             name (instance-head (car loss))
                             (instance-place (car loss))
                             (join (cdr loss) ", ")))
            dropped))
