;;; What all the macros use: errors, options, bindings, and expanding in stages.

(define-module (predicate-classes kernel syntax tools)
  #:use-module (predicate-classes kernel text)
  #:use-module ((system syntax) #:select (syntax-local-binding))
  #:autoload (predicate-classes kernel messages brief) (brief)
  #:export (abi as-expression binding-of call-or-value check-distinct
            check-syntax constant deferred global-name global-variable
            place-text reject split-documentation split-options syntax-text
            warn-about))

(define-syntax-rule (abi name)
  "Refer to NAME among the things that expansions may use."
  (@@ (predicate-classes internal abi) name))

(define (constant datum)
  "Return syntax that evaluates to DATUM."
  #`(quote #,(datum->syntax #'here datum)))

(define (syntax-text form)
  "Return FORM as one would type it."
  (define prefixes '((quote . "'") (quasiquote . "`") (unquote . ",")))
  (define (words tail)
    (cond ((pair? tail) (cons (written (car tail)) (words (cdr tail))))
          ((null? tail) '())
          (else (list "." (written tail)))))
  (define (written datum)
    (cond ((or (symbol? datum) (string? datum) (vector? datum) (char? datum)
               (boolean? datum) (keyword? datum))
           (object->string datum))
          ((not (pair? datum)) (brief datum))
          ((and (list? datum) (= (length datum) 2)
                (assq-ref prefixes (car datum)))
           => (lambda (prefix) (string-append prefix (written (cadr datum)))))
          (else (text "(~a)" (string-join (words datum))))))
  (clip (written (syntax->datum form)) 1000))

(define (place-text form)
  "Return where FORM is, after a space and the word at; or an empty string."
  (let ((source (or (syntax-source form) '())))
    (if (assq-ref source 'filename)
        (text " at ~a:~a" (assq-ref source 'filename)
              (1+ (assq-ref source 'line)))
        "")))

;;; Errors.

(define (reject form subform template . arguments)
  "Raise a syntax error in FORM that points at SUBFORM, which may be #f."
  (let ((head (syntax-case form () ((head . _) #'head) (_ form))))
    (syntax-violation (and (identifier? head) (syntax->datum head))
                      (apply text template (syntax->datum arguments))
                      form subform)))

(define-syntax-rule (check-syntax condition form subform template argument ...)
  "Return the value of CONDITION, or `reject' SUBFORM if it is false."
  (or condition (reject form subform template argument ...)))

(define (warn-about form template . arguments)
  "Print a warning about FORM, as the compiler would."
  (let ((source (or (syntax-source form) '())))
    (simple-format (current-warning-port) ";;; ~a: warning: ~a\n"
                   (if (null? source)
                       "<unknown-location>"
                       (text "~a:~a:~a"
                             (or (assq-ref source 'filename) "<stdin>")
                             (1+ (assq-ref source 'line))
                             (assq-ref source 'column)))
                   (apply text template (syntax->datum arguments)))))

(define* (check-distinct form ids what #:optional (same? bound-identifier=?))
  "Reject the first of IDS that repeats another, calling it a WHAT."
  (let loop ((seen '()) (ids ids))
    (unless (null? ids)
      (when (or-map (lambda (other) (same? other (car ids))) seen)
        (reject form (car ids) "repeated ~a ~a" what (car ids)))
      (loop (cons (car ids) seen) (cdr ids)))))

;;; Parts of forms.

(define (call-or-value form call value)
  "Expand FORM, a use of a macro that passes for a procedure: by CALL, which
gets the list of the arguments, or by the thunk VALUE if the name stands alone."
  (syntax-case form ()
    ((_ argument ...) (call #'(argument ...)))
    (_ (identifier? form) (value))
    (_ (reject form #f "the arguments are not a list"))))

(define (split-documentation forms)
  "Return the docstring that starts FORMS, or #f, and the other forms."
  (if (and (pair? forms) (string? (syntax->datum (car forms))))
      (values (syntax->datum (car forms)) (cdr forms))
      (values #f forms)))

(define (split-options form forms keywords)
  "Return an alist of the options that start FORMS, and the other forms.  Each
option is one of KEYWORDS followed by a value."
  (let loop ((forms forms) (options '()))
    (let ((keyword (and (pair? forms) (syntax->datum (car forms)))))
      (cond ((not (keyword? keyword))
             (for-each (lambda (late)
                         (when (keyword? (syntax->datum late))
                           (reject form late "option ~s must come earlier, \
straight after the head or docstring" late)))
                       forms)
             (values options forms))
            ((not (memq keyword keywords))
             (reject form (car forms) "unknown option ~s; the options are ~a"
                     keyword (join keywords ", ")))
            ((assq keyword options)
             (reject form (car forms) "repeated option ~s" keyword))
            ((null? (cdr forms))
             (reject form (car forms) "option ~s needs a value" keyword))
            (else (loop (cddr forms) (acons keyword (cadr forms) options)))))))

;;; Bindings.

(define (binding-of id kind)
  "If ID is an identifier whose `syntax-local-binding' is of KIND, return what
that says of it, else #f."
  (and (identifier? id)
       (call-with-values (lambda () (syntax-local-binding id))
         (lambda (actual-kind value) (and (eq? actual-kind kind) value)))))

(define (global-name id)
  "Return the name of the top-level variable that ID refers to, else #f."
  (and=> (binding-of id 'global) car))

(define (global-variable id)
  "Return the top-level variable that ID refers to, if it exists and holds no
macro; else #f."
  (and=> (binding-of id 'global)
         (lambda (binding)
           (module-variable (resolve-module (cdr binding)) (car binding)))))

;;; Expanding in stages.  The expander first takes the forms of a body or a
;;; top-level `begin' in order, and only then the expressions within them.

(define-syntax resume
  (lambda (form)
    (syntax-case form ()
      ((_ procedure argument ...)
       (apply (syntax->datum #'procedure) #'(argument ...))))))

(define (deferred procedure . forms)
  "Return a form that expands into what PROCEDURE returns for FORMS.  FORMS come
under the bindings around it; syntax that PROCEDURE closes over does not."
  #`(resume #,procedure #,@forms))

(define (as-expression . expressions)
  "Return a form that evaluates EXPRESSIONS in order, and whose macros the
expander leaves until it comes to the expressions."
  #`(if #t (begin #,@expressions)))
