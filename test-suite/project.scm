;;; Programs of several files, each run in a process of its own.

(define-module (test-suite project)
  #:use-module (ice-9 match)
  #:use-module (test-suite harness)
  #:use-module (test-suite process)
  #:export (check-project
            compile-in
            result-in))

(define (compile-in directory options . names)
  "Compile the files NAMES in DIRECTORY, each by itself; return the warnings."
  (match (apply run-program "sh" "-c" "cd \"$0\" && exec \"$@\"" directory
                (getenv "GUILD") "compile" "-L" "."
                (append options
                        (list "-o" (string-append (car names) ".go")
                              (string-append (car names) ".scm"))))
    ((status output)
     (string-append
      (string-join (filter (lambda (line) (not (string-prefix? "wrote " line)))
                           (string-split (string-trim-right output) #\newline))
                   "\n")
      (if (null? (cdr names))
          ""
          (apply compile-in directory options (cdr names)))))))

(define (result-in directory . forms)
  "Return the value of the last of FORMS, or else the status and the output."
  (match (apply run-guile directory
                (append (list-head forms (1- (length forms)))
                        `((write ,(car (last-pair forms))))))
    ((0 output) (=> fail)
     (call-with-input-string output
       (lambda (port)
         (let ((datum (read port)))
           (if (eof-object? (read port)) datum (fail))))))
    (failure failure)))

(define (check-files name expected files programs)
  (let ((directory (fresh-directory)))
    (define (results) (map (lambda (forms) (apply result-in directory forms))
                           programs))
    (for-each (match-lambda
                ((file . forms)
                 (apply write-forms directory (string-append file ".scm")
                        forms)))
              files)
    (check (string-append name " (interpreted)") expected (results))
    (check (string-append name " (compiled, in silence)") (cons "" expected)
           (let ((warnings (apply compile-in directory
                                  '("-O2" "-W1" "-Wshadowed-toplevel")
                                  (filter (lambda (file)
                                            (not (string-prefix? "part" file)))
                                          (map car files)))))
             (cons warnings (results))))))

(define-syntax-rule (check-project name ((file form ...) ...)
                                   (expected statement ...) ...)
  "Write the FILEs, and assert that the last of each list of STATEMENTs has the
value EXPECTED, before and after compiling all but those called part."
  (check-files name '(expected ...) '((file form ...) ...)
               '((statement ...) ...)))
