;;; What is said about around methods.

(define-module (predicate-classes override messages)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel messages describe)
  #:use-module (predicate-classes kernel run site)
  #:use-module (predicate-classes kernel text)
  #:use-module (predicate-classes override hook)
  #:export (around-lines warn-of-replaced))

(define (around-lines operation)
  "Return lines that list the around methods of OPERATION, if it has any."
  (let ((arounds (filter (compose symbol? around-key)
                         (hook-arounds (%operation-hook operation)))))
    (if (null? arounds)
        '()
        (cons (text "~a of ~a~a" (plural (length arounds) "around method")
                    (%operation-name operation)
                    (if (null? (cdr arounds)) "" ", outermost first"))
              (aligned-lines "  "
                             (map (lambda (around)
                                    (list (symbol->string (around-key around))
                                          (site-place (around-site around))))
                                  arounds))))))

(define (warn-of-replaced operation old new)
  "Warn that the around method NEW of OPERATION replaces another module's OLD."
  (define (origin around)
    (text "~a in module ~a" (site-place (around-site around))
          (symbol->string (site-module (around-site around)))))
  (simple-format (current-warning-port) "WARNING: the around method ~a of ~a at \
~a replaces the one at ~a; to keep both, give it another key\n"
                 (around-key new) (%operation-name operation) (origin new)
                 (origin old)))
