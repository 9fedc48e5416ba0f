;;; REPL commands.  Importing this module adds them.

(define-module (predicate-classes repl)
  #:use-module (ice-9 documentation)
  #:use-module (predicate-classes inspect)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel run declare)
  #:autoload (predicate-classes inspect syntax) (expand-operation-or-value)
  #:autoload (predicate-classes inspect traps) (trap-operation!)
  #:use-module (system repl command)
  #:use-module (system repl common)
  #:use-module (system vm trap-state))

(define (evaluate repl form)
  (repl-eval repl (repl-parse repl form)))

(define-meta-command ((class classes) repl (name))
  "class NAME
Describe a class or an overload."
  (describe-class (evaluate repl name)))

(define-meta-command ((instances classes) repl (name))
  "instances NAME
List its instances, and their problems."
  (describe-instances (evaluate repl name)))

(define-meta-command ((explain classes) repl (call))
  "explain CALL
Say which instance a call takes, and why."
  (evaluate repl `((@ (predicate-classes inspect) explain-dispatch) ,call)))

;; Guile 3.0.8's own command evaluates a name, which fails for any macro.
(define-meta-command (describe repl (form))
  "describe OBJ
Show description/documentation."
  (let ((name (syntax->datum form)))
    (display (object-documentation (if (symbol? name)
                                       (module-ref (current-module) name)
                                       (evaluate repl form))))
    (newline)))

;;; Guile's own commands set traps on procedures; these take operations too.

(define-lazy-syntax operation-or-value expand-operation-or-value
  "Return a list of the operation that a form names, or a vector of its value.")

(define (set-trap! repl form add-trap!)
  (let* ((found (evaluate repl (list #'operation-or-value form)))
         (value (and (vector? found) (vector-ref found 0)))
         (operation (if (pair? found) (car found) (procedure-operation value)))
         (trap (cond (operation (trap-operation! operation add-trap!))
                     ((procedure? value) (add-trap! value))
                     (else (error "Not a procedure or operation:" value)))))
    (format #t "Trap ~a: ~a.~%" trap (trap-name trap))))

(define-meta-command (break repl (form))
  "break PROCEDURE
Break on calls to PROCEDURE.

Starts a recursive prompt when PROCEDURE is called.  It may be an overload or a
class's operation."
  (set-trap! repl form add-trap-at-procedure-call!))

(define-meta-command (tracepoint repl (form))
  "tracepoint PROCEDURE
Add a tracepoint to PROCEDURE.

Prints the arguments and results of each call of PROCEDURE.  It may be an
overload or a class's operation."
  (set-trap! repl form add-trace-at-procedure-call!))

;;; Geiser may connect to a program that has loaded this library already.

(define (help-geiser)
  (when (resolve-module '(geiser xref) #f #:ensure #f)
    (resolve-interface '(predicate-classes inspect geiser))))

(help-geiser)
(add-hook! module-defined-hook
           (lambda (module)
             (when (equal? (module-name module) '(geiser emacs))
               (help-geiser))))

;;; A forgotten import shows as an unbound variable, so say which it is.

(define public-modules
  '((predicate-classes)
    (predicate-classes types)
    (predicate-classes overload)
    (predicate-classes override)
    (predicate-classes inspect)
    (predicate-classes prelude)
    (predicate-classes arithmetic)
    (predicate-classes math)
    (predicate-classes collections)
    (predicate-classes laws)))

(define (module-exporting name)
  (or-map (lambda (module)
            (and (module-variable (resolve-interface module) name) module))
          public-modules))

(define (print-unbound-variable port key arguments print-default)
  (apply (case-lambda
           ((who template irritants . _)
            (when who
              (format port "In procedure ~a: " who))
            (apply format port template (or irritants '()))
            (let ((module (and (pair? irritants)
                               (symbol? (car irritants))
                               (module-exporting (car irritants)))))
              (when module
                (format port "\nDid you forget (use-modules ~a)?" module))))
           (_ (print-default)))
         arguments))

(set-exception-printer! 'unbound-variable print-unbound-variable)
