;;; Which of our modules import which, read from their source.

(define-module (build-aux modules)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (module-file module-imports path-between))

(define (module-file name)
  "Return the file of the module (predicate-classes . NAME)."
  (string-append "scheme/predicate-classes"
                 (string-join (map symbol->string name) "/" 'prefix)
                 ".scm"))

(define (module-imports file)
  "Return a list of (kind . file) for those of our modules that FILE imports.
The kind is #:use-module or #:autoload, and the file starts with scheme/."
  (let loop ((clauses (call-with-input-file file read)))
    (match clauses
      (((and kind (or #:use-module #:autoload))
        (or ('predicate-classes . name) (('predicate-classes . name) . _))
        . rest)
       (acons kind (module-file name) (loop rest)))
      ((_ . rest) (loop rest))
      (_ '()))))

(define (path-between start goal successors)
  "Return a shortest list of names that leads from START to GOAL, or #f.
SUCCESSORS gives the names that follow a name."
  (let search ((paths (list (list start))) (seen (list start)))
    (match paths
      (() #f)
      (((and path (name . _)) . others)
       (if (equal? name goal)
           (reverse path)
           (let ((new (lset-difference equal? (successors name) seen)))
             (search (append others (map (lambda (next) (cons next path)) new))
                     (append new seen))))))))
