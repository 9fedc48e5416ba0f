;;; A plug-in.  Loading it is all that it takes to install it.

(define-module (plug-ins csv)
  #:use-module (plug-ins exporter)
  #:use-module (predicate-classes))

(define (write-row row port)
  (display (string-join (map object->string row) ",") port)
  (newline port))

(define-instance (Exporter output-port?)
  ((export-rows port rows)
   (for-each (lambda (row) (write-row row port)) rows)
   (length rows)))
