;;; What is said about overloads alone.

(define-module (predicate-classes overload messages)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel messages brief)
  #:use-module (predicate-classes kernel messages describe)
  #:use-module (predicate-classes kernel run declare)
  #:use-module (predicate-classes kernel run site)
  #:use-module (predicate-classes kernel text)
  #:export (hiding-advice refuse-signature warn-of-hidden-generic))

(define (hiding-advice overload)
  "Return lines for a call that OVERLOAD, which hides a procedure, does not
accept; or #f if it has a fallback."
  (let* ((operation (procedure-operation overload))
         (name (short-name (%operation-name operation))))
    (and (not (%operation-fallback operation))
         (list (text "  This overload hides an earlier procedure ~a." name)
               "  To pass it such calls, first write"
               (text "    (declare-overload ~a #:fallback ~a)" name name)))))

(define (origin instance)
  (let ((module (site-module (%instance-site instance))))
    (text "~a at ~a~a" (instance-head instance) (instance-place instance)
          (if module (text " in module ~a" (symbol->string module)) ""))))

(define (refuse-signature new old)
  "Raise the error for the specialisation NEW, whose signature OLD has."
  (refuse 'misc-error 'define/overload
          "~A has the same signature as ~A; remove one or narrow it, or wrap \
it with define-around" (origin new) (origin old)))

(define (warn-of-hidden-generic name own?)
  "Warn that a new overload NAME hides a GOOPS generic, which is the current
module's OWN? or an imported one."
  (simple-format (current-warning-port) "WARNING: ~a: define/overload hides \
the ~aGOOPS generic ~a, so ~a.  To extend the generic, use define-method; to \
build on it, first write (declare-overload ~a #:fallback ~a).\n"
                 (module-name (current-module)) (if own? "" "imported ") name
                 (if own?
                     "its methods and getters are no longer called"
                     "other modules will not call the new code")
                 name name))
