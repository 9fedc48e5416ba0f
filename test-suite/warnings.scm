;;; Assertions on what a program warns of.

(define-module (test-suite warnings)
  #:use-module (test-suite harness)
  #:export (check-silent
            check-warns
            warnings-in))

(define (warnings-in mode forms)
  "Return what running FORMS in one of `program-modes' warns of."
  (call-with-output-string
    (lambda (port)
      (parameterize ((current-warning-port port))
        (evaluate-forms mode forms)))))

(define (missing-from-warning text words)
  ;; As in Guile, the compiler's have a small heading and the run time's a
  ;; capital one.
  (append (if (string-contains-ci text "warning:") '() '("warning:"))
          (missing-words text words)))

(define-syntax-rule (check-warns name (word ...) form ...)
  "Assert that FORMS give a warning that has all the WORDS, in each mode."
  (for-each (lambda (mode)
              (check (format #f "~a (~a)" name mode) '()
                     (missing-from-warning (warnings-in mode '(form ...))
                                           '(word ...))))
            program-modes))

(define-syntax-rule (check-silent name form ...)
  "Assert that FORMS run with no warning, in each mode."
  (for-each (lambda (mode)
              (check (format #f "~a (~a)" name mode) ""
                     (warnings-in mode '(form ...))))
            program-modes))
