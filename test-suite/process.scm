;;; Files and processes for tests.

(define-module (test-suite process)
  #:use-module (ice-9 popen)
  #:use-module (ice-9 textual-ports)
  #:export (file-text
            fresh-directory
            output-directory
            run-guile
            run-program
            run-repl
            source-file
            write-forms))

(define output-directory (string-append (getcwd) "/test-suite/output"))

(define (source-file name)
  "Return the absolute name of NAME in the source tree."
  (string-append (getenv "TEST_SOURCE_DIRECTORY") "/" name))

(define (file-text file)
  "Return the contents of FILE."
  (call-with-input-file file get-string-all #:encoding "UTF-8"))

(define (fresh-directory)
  "Return the name of a new, empty directory."
  (mkdtemp (string-append output-directory "/XXXXXX")))

(define (write-forms directory name . forms)
  "Write FORMS, one to a line, to the file NAME in DIRECTORY; return its name."
  (let ((file (string-append directory "/" name)))
    (call-with-output-file file
      (lambda (port)
        (for-each (lambda (form) (write form port) (newline port)) forms)))
    file))

(define (run-program program . arguments)
  "Return a list of the exit status, or (signal N), and all the output."
  (let ((port (apply open-pipe* OPEN_READ "sh" "-c" "exec \"$@\" 2>&1" "sh"
                     program arguments)))
    (set-port-encoding! port "UTF-8")
    (let* ((output (get-string-all port))
           (status (close-pipe port)))
      (list (or (status:exit-val status) `(signal ,(status:term-sig status)))
            output))))

(define (run-guile directory . forms)
  "Run FORMS in a new Guile that finds modules in DIRECTORY."
  (run-program (getenv "GUILE") "-L" directory "-C" directory "-c"
               (string-join (map object->string forms))))

(define (run-repl input)
  "Return what a real REPL prints, after its banner, when it is given INPUT."
  (let ((file (string-append (fresh-directory) "/input")))
    (call-with-output-file file (lambda (port) (display input port)))
    (let* ((output (cadr (run-program "sh" "-c" "exec \"$GUILE\" -q <\"$0\""
                                      file)))
           (banner-end "for help.\n"))
      (substring output (+ (string-contains output banner-end)
                           (string-length banner-end))))))
