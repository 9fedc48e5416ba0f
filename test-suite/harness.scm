;;; Assertions, on top of SRFI 64.  Its own are too lenient: `test-error'
;;; accepts any error, and `test-equal' takes an exception for #f.

(define-module (test-suite harness)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-64)
  #:use-module (system base compile)
  #:export (check
            check-error
            check-program
            evaluate-forms
            missing-words
            outcome
            pick
            program-modes
            run-test-file
            warnings-of
            with-prologue))

(define seconds-per-file 900)

(define (run-test-file file counts-file)
  "Load FILE, and write how many tests passed and failed to COUNTS-FILE."
  (alarm seconds-per-file)
  (let ((runner (test-runner-null)))
    (test-runner-on-test-end! runner report-failure)
    (test-with-runner runner
      (test-begin file)
      (primitive-load file)
      (test-end file))
    (call-with-output-file counts-file
      (lambda (port)
        (write (list (test-runner-pass-count runner)
                     (test-runner-fail-count runner))
               port)))))

(define (report-failure runner)
  (unless (test-passed? runner)
    (format #t "FAIL: ~a\n  expected ~s\n  got      ~s\n"
            (test-runner-test-name runner)
            (test-result-ref runner 'expected-value)
            (test-result-ref runner 'actual-value))))

(define (outcome thunk)
  "Return (value v) if THUNK returns v, or else (raises key message)."
  (catch #t
    (lambda () (list 'value (thunk)))
    (lambda (key . arguments)
      (list 'raises key
            (call-with-output-string
              (lambda (port) (print-exception port #f key arguments)))))))

(define-syntax-rule (check name expected expression)
  "Assert that EXPRESSION returns something `equal?' to EXPECTED."
  (test-equal name (list 'value expected) (outcome (lambda () expression))))

(define (missing-words text words)
  "Return those of WORDS that are not in TEXT, followed by TEXT; or nothing."
  (match (remove (lambda (word) (string-contains text word)) words)
    (() '())
    (missing (append missing (list text)))))

(define (pick state items)
  "Return one of ITEMS, chosen by the random STATE."
  (list-ref items (random (length items) state)))

;;; Programs: forms that run at the top level of a new module, in each mode.

;; "interpreted", or an optimization level.
(define program-modes
  (string-tokenize (or (getenv "TEST_MODES") "interpreted 1 2 3")))

(define prologue (make-parameter '()))

(define-syntax-rule (with-prologue (form ...) body ...)
  "Run BODY with FORMS added to the start of each of its programs."
  (parameterize ((prologue (append (prologue) '(form ...))))
    body ...))

(define (evaluate-forms mode forms)
  "Run FORMS in a new module, in one of `program-modes'; return the last value."
  (define (run form)
    (if (string=? mode "interpreted")
        (primitive-eval form)
        (compile form #:env (current-module) #:warning-level 0
                 #:optimization-level (string->number mode)
                 ;; Sealing would hide each form's definitions from the next;
                 ;; modules.test has it on whole files.
                 #:opts '(#:seal-private-bindings? #f))))
  (save-module-excursion
   (lambda ()
     (set-current-module (make-fresh-user-module))
     (primitive-eval '(use-modules (predicate-classes) (srfi srfi-9)))
     (fold (lambda (form _) (run form)) #f (append (prologue) forms)))))

(define (warnings-of . forms)
  "Return what interpreting FORMS as a program prints on the warning port."
  (call-with-output-string
    (lambda (port)
      (parameterize ((current-warning-port port))
        (evaluate-forms "interpreted" forms)))))

(define (quietly mode forms)
  ;; Some programs are wrong on purpose.
  (parameterize ((current-warning-port (%make-void-port "w")))
    (evaluate-forms mode forms)))

(define (check-modes name expected summarise forms)
  (for-each (lambda (mode)
              (test-equal (format #f "~a (~a)" name mode)
                expected
                (summarise (outcome (lambda () (quietly mode forms))))))
            program-modes))

(define-syntax-rule (check-program name expected form ...)
  "Assert that the last of FORMS has the value EXPECTED, which is data."
  (check-modes name '(value expected) identity '(form ...)))

(define-syntax-rule (check-error name (key word ...) form ...)
  "Assert that FORMS raise KEY, with a short message that has all the WORDS."
  (check-modes name '(raises key ())
               (match-lambda
                 (('raises actual-key message)
                  (list 'raises actual-key
                        (if (< (string-length message) 2000)
                            (missing-words message '(word ...))
                            'too-long)))
                 (other other))
               '(form ...)))
