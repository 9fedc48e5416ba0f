;;; Tools that the macros share: errors, hidden names, and ways to ask the
;;; expander where a form stands.

(define-module (predicate-classes internal syntax tools)
  #:use-module (predicate-classes internal report text)
  #:use-module ((system syntax) #:select (syntax-local-binding
                                          syntax-locally-bound-identifiers))
  #:use-module ((system syntax internal) #:select (syntax-wrap))
  #:export (abi
            apart-tag
            author
            binding-of
            check-distinct
            check-syntax
            constant
            define-apart
            documented
            global-name
            hidden-identifier
            if-same-body
            if-top-level
            introduced?
            deferred
            reject
            reserve-variables
            split-documentation
            split-options
            suggestion
            syntax->list))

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

(define (documented documentation procedure)
  "Return PROCEDURE, with the docstring DOCUMENTATION unless that is #f."
  (when documentation
    (set-procedure-property! procedure 'documentation documentation))
  procedure)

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

(define (hidden-identifier id . words)
  "Return an identifier that has the context of ID and is spelt from WORDS and
ID.  Its name does not change with unrelated edits, and the spaces keep it from
users' names and from warnings about unused variables."
  (datum->syntax id (string->symbol
                     (join (cons '% (syntax->datum (append words (list id))))
                           " "))))

(define (author id)
  "Return what is `equal?' for identifiers that the user, or one use of a macro,
wrote."
  (filter identity (car (syntax-wrap id))))

(define (introduced? id)
  "Return true if a macro, not the user, wrote ID."
  (not (equal? (author id) '(top))))

;; Guile renames a top-level definition that a macro introduces, by a hash of
;; the first few words of its form.  TAG is among those here.
(define-syntax-rule (define-apart tag definer id expression)
  "Define ID with DEFINER, apart from definitions that have another TAG."
  (definer id expression))

(define uses-by-module (make-weak-key-hash-table))

(define (apart-tag id)
  "Return a tag for `define-apart' that tells this definition of ID from those
that other uses of the same macro make."
  (let* ((name (syntax->datum id))
         (uses (hashq-ref uses-by-module (current-module) '()))
         (count (if (introduced? id) (1+ (or (assq-ref uses name) 0)) 0)))
    (when (positive? count)
      (hashq-set! uses-by-module (current-module) (assq-set! uses name count)))
    (text "~a ~a" name count)))

;;; Expanding in stages.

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

(define (if-top-level at-top-level in-body)
  "Return a form that expands into the result of one of the two thunks."
  ;; Only at top level does the expander evaluate this.
  (let ((top-level? (make-variable #f)))
    #`(begin
        (eval-when (expand) (variable-set! '#,top-level? #t))
        #,(deferred (lambda ()
                   (if (variable-ref top-level?) (at-top-level) (in-body)))))))

(define (if-same-body id same inner)
  "Return a form for a body that expands into the result of the thunk SAME if ID
was written in that very body, and else of the thunk INNER."
  ;; ID sees a macro defined here only if it belongs to this body.
  (let ((marker (gensym "% marker ")))
    #`(begin
        (define-syntax #,(datum->syntax #'here marker) identity)
        #,(deferred (lambda ()
                   (if (memq marker (syntax->datum
                                     (syntax-locally-bound-identifiers id)))
                       (same)
                       (inner)))))))

(define (reserve-variables ids)
  "Make sure that the top-level variables among IDS exist.  Another module that
is compiled in this process can only refer to them if they do."
  (for-each (lambda (id)
              (and=> (global-name id)
                     (lambda (name)
                       (module-ensure-local-variable! (current-module) name))))
            ids))
