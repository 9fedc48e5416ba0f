;;; Usage: guile -L TOP import-rules.scm SOURCE-DIRECTORY MODULE-FILE ...
;;;
;;; Prints rules for Make, so that a module is compiled after those it imports,
;;; and again when they change.

(use-modules (build-aux modules) (ice-9 match))

(define (compiled file)
  (string-append (string-drop-right file (string-length ".scm")) ".go"))

(match (command-line)
  ((_ source . files)
   (define imports
     (map (lambda (file)
            (cons file (module-imports (string-append source "/" file))))
          files))
   (define (imported file)
     (map cdr (or (assoc-ref imports file) '())))
   (for-each
    (lambda (file)
      (for-each (match-lambda
                  ((kind . import)
                   ;; Guile allows a circle through an autoload; Make has none.
                   (unless (and (eq? kind #:autoload)
                                (path-between import file imported))
                     (format #t "~a: ~a\n" (compiled file) (compiled import)))))
                (assoc-ref imports file)))
    files)))
