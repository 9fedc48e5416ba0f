;;; The application: plain functions that know no plug-in.

(define-module (plug-ins report)
  #:use-module (plug-ins exporter)
  #:export (report-low-stock))

(define (report-low-stock stock destination)
  "Export the rows (item count) of STOCK that run low, and return how many."
  (export-rows destination (filter (lambda (row) (< (cadr row) 5)) stock)))
