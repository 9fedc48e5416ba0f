;;; Usage, from the build directory: driver.scm SOURCE-DIRECTORY TEST-FILE ...
;;;
;;; Runs each file in a process of its own, so that a crash or a failure to load
;;; counts as a failed test, and ends with the totals.

(use-modules (ice-9 match)
             (ice-9 threads)
             (srfi srfi-1)
             (test-suite process))

(define (run-file source file)
  (let ((counts (string-append output-directory "/" (basename (dirname file)) "-"
                               (basename file) ".counts"))
        (start (current-time)))
    (match (run-program (getenv "GUILE") "-L" source "-c"
                        (object->string
                         `((@ (test-suite harness) run-test-file)
                           ,(string-append source "/" file) ,counts)))
      ((status output)
       (let* ((finished? (and (eqv? status 0) (file-exists? counts)))
              (result (if finished? (call-with-input-file counts read) '(0 1))))
         (display (string-append
                   output
                   (if (zero? (second result)) "PASS " "FAIL ")
                   file
                   (if finished?
                       (format #f " (~a tests, ~a s)\n" (apply + result)
                               (- (current-time) start))
                       (format #f " did not finish: ~a\n" status))))
         (force-output)
         result)))))

(match (command-line)
  ((_ source . files)
   (setenv "TEST_SOURCE_DIRECTORY" source)
   (run-program "rm" "-rf" output-directory)
   (run-program "mkdir" "-p" output-directory)
   (let* ((results (n-par-map (current-processor-count)
                              (lambda (file) (run-file source file))
                              files))
          (passed (apply + (map first results)))
          (failed (apply + (map second results)))
          (summary (format #f "~a passed, ~a failed\n" passed failed)))
     (call-with-output-file (string-append output-directory "/summary")
       (lambda (port) (display summary port)))
     (display summary)
     (exit (and (positive? passed) (zero? failed))))))
