;;; Warnings about what a declaration does to others.

(define-module (predicate-classes kernel messages warnings)
  #:use-module (predicate-classes kernel messages brief)
  #:use-module (predicate-classes kernel messages describe)
  #:use-module (predicate-classes kernel text)
  #:export (warn-of-dropped warn-of-hidden))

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

(define (warn-of-hidden instance hidden)
  "Warn that INSTANCE, which was declared again, now hides the list HIDDEN."
  (simple-format (current-warning-port)
                 "WARNING: ~a at ~a is now the newest instance, and hides ~a~a; \
declare ~a again too\n"
                 (instance-head instance) (instance-place instance)
                 (join (map (lambda (other)
                              (text "~a at ~a" (instance-head other)
                                    (instance-place other)))
                            (first-few hidden 3))
                       ", ")
                 (if (> (length hidden) 3) " and more" "")
                 (if (null? (cdr hidden)) "that" "those")))
