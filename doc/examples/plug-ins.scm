;;; Timing and testing an application of three modules, none of which was
;;; written with that in mind.  They are in the folder plug-ins.

(add-to-load-path (dirname (or (current-filename) ".")))

(use-modules (plug-ins csv)
             (plug-ins exporter)
             (plug-ins report)
             (predicate-classes override)
             (srfi srfi-64))

(define stock '(("bolts" 120) ("nuts" 3) ("washers" 0)))

;;; Timing every export, whichever plug-in takes it.

(define timings '())

(define-around timing (export-rows destination rows)
  (let* ((start (get-internal-real-time))
         (count (next-instance destination rows)))
    (set! timings (cons (- (get-internal-real-time) start) timings))
    count))

(report-low-stock stock (current-output-port))
(format #t "exports timed: ~a\n" (length timings))
(remove-around! export-rows timing)

;;; A test, in which a double takes the place of the plug-in.

(define runner (test-runner-null))

(test-with-runner runner
  (test-group "report"
    (let ((sent '())
          (port (open-output-string)))
      (parameterize-instances (((Exporter output-port?)
                                ((export-rows port rows)
                                 (set! sent rows)
                                 (length rows))))
        (test-eqv "two items run low" 2 (report-low-stock stock port)))
      (test-equal "the double got them" '(("nuts" 3) ("washers" 0)) sent)
      (test-equal "and the plug-in did not" "" (get-output-string port)))))

(format #t "tests passed: ~a, failed: ~a\n" (test-runner-pass-count runner)
        (test-runner-fail-count runner))
