;;; Tools that the macros share: errors, bindings, and expanding in stages.

(define-module (predicate-classes internal syntax tools)
  #:use-module (predicate-classes internal report text)
  #:use-module ((system syntax) #:select (syntax-local-binding))
  #:export (abi
            as-expression
            assignment
            binding-of
            check-distinct
            check-syntax
            constant
            deferred
            global-name
            global-variable
            identifiers-in
            reject
            split-documentation
            split-options
            suggestion
            syntax->list
            warn-about))

(define-syntax-rule (abi name)
  "Refer to NAME among the things that expansions may use."
  (@@ (predicate-classes internal abi) name))

(define (constant datum)
  "Return syntax that evaluates to DATUM."
  #`(quote #,(datum->syntax #'here datum)))

(define (syntax->list form)
  "Return the list of the subforms of FORM, or #f if it is no proper list."
  (syntax-case form ()
    ((item ...) #'(item ...))
    (_ #f)))

(define (identifiers-in form)
  "Return the identifiers in FORM that are not quoted, from left to right."
  (let walk ((form form) (later '()))
    (syntax-case form (quote)
      ((quote _) later)
      ((first . rest) (walk #'first (walk #'rest later)))
      (_ (if (identifier? form) (cons form later) later)))))

;;; Errors.

(define (reject form subform template . arguments)
  "Raise a syntax error in FORM that points at SUBFORM, which may be #f."
  (syntax-violation (syntax-case form ()
                      ((head . _) (identifier? #'head) (syntax->datum #'head))
                      (head (identifier? #'head) (syntax->datum #'head))
                      (_ #f))
                    (apply text template (syntax->datum arguments))
                    form
                    subform))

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

(define (suggestion name names)
  "Return a question about the one of NAMES that NAME may be a slip for, or an
empty string."
  (define (distance a b)
    (let ((letters (lambda (symbol) (string->list (symbol->string symbol)))))
      (let loop ((a (letters a)) (b (letters b)) (missing 0))
        (cond ((null? a) (+ missing (length b)))
              ((memv (car a) b) (loop (cdr a) (delv1! (car a) b) missing))
              (else (loop (cdr a) b (1+ missing)))))))
  (or (or-map (lambda (other)
                (and (<= (distance name other)
                         (min 2 (quotient (string-length (symbol->string other))
                                          2)))
                     (text " (did you mean ~a?)" other)))
              names)
      ""))

;;; Parts of forms.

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
  "Return what `syntax-local-binding' says of ID if it is of KIND, else #f."
  (call-with-values (lambda () (syntax-local-binding id))
    (lambda (actual-kind value)
      (and (eq? actual-kind kind) value))))

(define (global-name id)
  "Return the name of the top-level variable that ID refers to, else #f."
  (and=> (binding-of id 'global) car))

(define (global-variable id)
  "Return the top-level variable that ID refers to, if it exists and holds no
macro; else #f."
  (and=> (binding-of id 'global)
         (lambda (binding)
           (module-variable (resolve-module (cdr binding)) (car binding)))))

(define (assignment name value)
  "Return a form that assigns to the top-level NAME, even if that is a macro."
  #`(set! (@@ #,(datum->syntax #'here (module-name (current-module)))
              #,(datum->syntax #'here name))
          #,value))

;;; Expanding in stages.  The expander first takes the forms of a body or a
;;; top-level `begin' in order, and only then the expressions within them.

(define-syntax resume
  (lambda (form)
    (syntax-case form ()
      ((_ procedure argument ...)
       (apply (syntax->datum #'procedure) #'(argument ...))))))

(define (deferred procedure . forms)
  "Return a form that expands into what PROCEDURE returns for FORMS.  By then
the expander has seen the definitions before it.  FORMS come under the bindings
around the form; syntax that PROCEDURE closes over does not."
  #`(resume #,procedure #,@forms))

(define (as-expression . expressions)
  "Return a form that evaluates EXPRESSIONS in order, and whose macros the
expander leaves until it comes to the expressions."
  #`(if #t (begin #,@expressions)))
