;;; Running the forms of a random program in each place where forms can stand.

(define-module (test-suite model places)
  #:use-module (srfi srfi-1)
  #:use-module (system base compile)
  #:use-module (test-suite harness)
  #:use-module (test-suite model support)
  #:use-module (test-suite model types)
  #:use-module (test-suite process)
  #:export (place-forms
            run-forms))

(define libraries
  '((predicate-classes) (predicate-classes overload) (predicate-classes types)
    (test-suite model support)))

(define (types-module)
  ;; Return the name of a new one, since a declared subtype lasts for ever.
  (let ((name (list (gensym "types"))))
    (evaluate-forms "interpreted"
                    `((define-module ,name #:export ,(type-names))
                      (use-modules (srfi srfi-9) (predicate-classes types))
                      ,@(type-definitions)))
    name))

(define (place-forms forms place runs)
  "Return the top-level forms that put FORMS in PLACE, to be run RUNS times."
  ;; A second run must find the types of the first, so it imports them.
  (let* ((imports (if (= runs 1) libraries (cons (types-module) libraries)))
         (forms (if (= runs 1) (append (type-definitions) forms) forms))
         (uses `(use-modules (srfi srfi-9) ,@imports))
         (name (list (gensym "program"))))
    (case place
      ((repl file) `(,uses ,@forms))
      ((body) `(,uses (let () ,@forms)))
      ((begin) `(,uses (begin ,@forms)))
      ((module) `((define-module ,name) ,uses ,@forms))
      ((library)
       `((define-library ,name
           (import (scheme base)
                   (only (guile) define-syntax-rule make-record-type
                         primitive-eval record-constructor record-predicate)
                   ,@imports)
           (begin ,@forms)))))))

(define (load-forms forms mode runs)
  (define module (make-fresh-user-module))
  (define (in-module thunk)
    (save-module-excursion (lambda () (set-current-module module) (thunk))))
  (let* ((file (apply write-forms (fresh-directory) "program.scm" forms))
         (object (string-append file ".go"))
         (level (string->number mode)))
    (when level
      (compile-file file #:output-file object #:env module #:warning-level 0
                    #:optimization-level level
                    ;; Sealing would hide definitions from `eval'.
                    #:opts '(#:seal-private-bindings? #f)))
    (do ((run 0 (1+ run))) ((= run runs))
      (in-module (lambda ()
                   (if level (load-compiled object) (primitive-load file)))))))

(define (unexpected-warnings port)
  ;; Random programs replace instances at random, which hides others.
  (remove (lambda (line)
            (or (string-null? line)
                (string-contains line "is now the newest instance")))
          (string-split (get-output-string port) #\newline)))

(define (run-forms forms place mode runs)
  "Run FORMS, from `place-forms', RUNS times in one of `program-modes'.  Return
the results, and then the warnings if there are any."
  (let* ((port (open-output-string))
         (results (parameterize ((current-warning-port port))
                    (noted-results
                     (lambda ()
                       (if (eq? place 'repl)
                           (evaluate-forms mode forms)
                           (load-forms forms mode runs)))))))
    (append results (unexpected-warnings port))))
