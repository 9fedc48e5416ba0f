;;; What is said about patterns.

(define-module (predicate-classes types messages)
  #:use-module (predicate-classes kernel messages describe)
  #:use-module (predicate-classes kernel text)
  #:use-module (predicate-classes types generic)
  #:export (warn-of-catch-all))

(define (warn-of-catch-all instance names older)
  "Warn if some of the methods NAMES of the pattern INSTANCE, which take every
call from OLDER, never go on."
  (let ((final (filter (lambda (name)
                         (memq name (or (final-methods instance) '())))
                       names)))
    (unless (null? final)
      (simple-format (current-warning-port)
                     "WARNING: ~a at ~a accepts every value in a plain call, so \
it hides older instances, such as ~a, from ~a.  Let its method call \
next-instance for what it does not deal with, or declare it first.\n"
                     (instance-head instance) (instance-place instance)
                     (instance-head older) (join final ", ")))))
