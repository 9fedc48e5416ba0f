;;; The interface that plug-ins implement.

(define-module (plug-ins exporter)
  #:use-module (predicate-classes)
  #:export (Exporter export-rows))

(define-class (Exporter destination)
  "Places that a report can go to."
  #:binding late
  (export-rows destination _ "Send the rows, and return how many were sent."))
