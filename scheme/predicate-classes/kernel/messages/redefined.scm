;;; Noticing that a name means something else now than when an instance was
;;; declared with it.

(define-module (predicate-classes kernel messages redefined)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel messages brief)
  #:use-module (predicate-classes kernel messages catch)
  #:use-module (predicate-classes kernel messages describe)
  #:use-module (predicate-classes kernel run site)
  #:use-module (predicate-classes kernel text)
  #:use-module (srfi srfi-1)
  #:export (current-meaning former-name namesake read-text redefinition-note))

(define (read-text string)
  "Return the datum in STRING, or #f if it has none."
  (catch-all (lambda () (call-with-input-string string read)) (const #f)))

(define (current-meaning instance name)
  "Return the value that NAME has now where INSTANCE was declared, or #f."
  (let* ((tag (site-module (%instance-site instance)))
         (path (and tag (read-text (symbol->string tag))))
         (module (and (pair? path) (resolve-module path #f #:ensure #f))))
    (and module (symbol? name) (module-ref module name #f))))

(define (former-name instance index)
  "Return a name in the predicate INDEX of INSTANCE that has been defined again
since, or #f."
  (define type (list-ref (%instance-types instance) index))
  (define texts (site-texts (%instance-site instance)))
  ;; There, a plain symbol is a top-level name of the instance's own module.
  (define form
    (and (not (%instance-matched? instance)) (< index (vector-length texts))
         (and=> (vector-ref texts index) read-text)))
  (define (mentions? form name)
    (or (eq? form name)
        (and (pair? form)
             (or (mentions? (car form) name) (mentions? (cdr form) name)))))
  (define (changed? name old)
    (let ((new (current-meaning instance name)))
      (and (procedure? new)
           (not (and (%subtype? new old) (%subtype? old new)))
           name)))
  (if (symbol? form)
      (changed? form type)
      (any (lambda (part)
             (let ((name (procedure-name part)))
               (and name (mentions? form name) (changed? name part))))
           (%unknown-parts type))))

(define (former-note instance)
  (and=> (any (lambda (index) (former-name instance index))
              (iota (length (%instance-types instance))))
         (lambda (name)
           (list (text "  ~a holds the former definition of ~a."
                       (instance-head instance 60) (short-name name))
                 "  To use the new one, evaluate that declaration again."))))

(define (namesake instance argument)
  "Return the name of ARGUMENT's type, if INSTANCE is for another of that name."
  (and (struct? argument)
       (let* ((type (struct-vtable argument))
              (name (struct-vtable-name type)))
         (and name
              (any (lambda (other)
                     (and (not (eq? other type))
                          (eq? name (struct-vtable-name other))))
                   (append-map %named-types (%instance-types instance)))
              name))))

(define (namesake-note instance arguments)
  (and=> (any (lambda (argument) (namesake instance argument))
              (first-few arguments 8))
         (lambda (name)
           (list (text "  Two different types are named ~a: the argument's \
differs from that of ~a." (short-name name) (instance-head instance 60))
                 "  If the type was redefined, make the value again, or \
evaluate that declaration again."))))

(define (redefinition-note instances arguments)
  "Return lines that say how a redefinition keeps one of INSTANCES from
accepting ARGUMENTS, or #f if there is no sign of that."
  (or (any (lambda (instance) (namesake-note instance arguments)) instances)
      (any former-note instances)))
