;;; The parts of `define/overload', parsed.

(define-module (predicate-classes internal syntax overload-form)
  #:use-module (predicate-classes internal syntax for-all)
  #:use-module (predicate-classes internal syntax suspend)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (srfi srfi-9)
  #:export (parse-specialisation
            specialisation-body
            specialisation-form
            specialisation-formals
            specialisation-name
            specialisation-parameters
            specialisation-predicates
            specialisation-rest
            specialisation-variables))

(define-record-type <specialisation>
  (make-specialisation form name formals predicates variables rest
                       parameters body)
  specialisation?
  (form specialisation-form)
  (name specialisation-name)
  (formals specialisation-formals)      ;for `lambda*'
  ;; Of each required parameter, #f if it has none; then that of a typed rest.
  (predicates specialisation-predicates)
  (variables specialisation-variables)  ;those of #:for-all
  (rest specialisation-rest)            ;these two are as in a site
  (parameters specialisation-parameters)
  (body specialisation-body))

(define (split-required form parameters)
  ;; Return their variables, their predicates and the other parameters.
  (let loop ((parameters parameters) (variables '()) (predicates '()))
    (syntax-case parameters ()
      ((variable . more)
       (identifier? #'variable)
       (loop #'more (cons #'variable variables) (cons #f predicates)))
      (((variable predicate) . more)
       (identifier? #'variable)
       (loop #'more (cons #'variable variables) (cons #'predicate predicates)))
      ((other . _)
       (not (keyword? (syntax->datum #'other)))
       (reject form #'other "a parameter is variable or (variable predicate), \
not ~s" #'other))
      (others
       (begin
         (check-syntax (or (identifier? #'others)
                           (null? (syntax->datum #'others))
                           (pair? (syntax->datum #'others)))
                       form #'others "~s is no name for a rest argument"
                       #'others)
         (values (reverse variables) (reverse predicates) #'others))))))

(define (split-rest-type others)
  ;; Return OTHERS as `lambda*' takes them, and the rest's predicate or #f.
  (syntax-case others ()
    ((#:rest (variable predicate)) (values #'(#:rest variable) #'predicate))
    ((first . more)
     (call-with-values (lambda () (split-rest-type #'more))
       (lambda (more predicate) (values (cons #'first more) predicate))))
    (_ (values others #f))))

(define (section others keyword)
  ;; The parameters after KEYWORD in the datum OTHERS, or #f if it is not there.
  (cond ((not (pair? others)) #f)
        ((eq? (car others) keyword)
         (let loop ((others (cdr others)))
           (if (and (pair? others) (not (keyword? (car others))))
               (cons (if (pair? (car others)) (caar others) (car others))
                     (loop (cdr others)))
               '())))
        (else (section (cdr others) keyword))))

(define (rest-name others)
  (cond ((symbol? others) others)
        ((null? others) #f)
        ((eq? (car others) #:rest) (cadr others))
        (else (rest-name (cdr others)))))

(define (split-for-all form forms)
  ;; Return the value of #:for-all or #f, and the body.
  (syntax-case forms ()
    ((#:for-all option . body)
     (values #'option (check-syntax (and (pair? (syntax->datum #'body))
                                         (syntax->list #'body))
                                    form #f "expected a body after #:for-all ~s"
                                    #'option)))
    ((documentation #:for-all option first . rest)
     (string? (syntax->datum #'documentation))
     (values #'option (syntax->list #'(documentation first . rest))))
    ((option first . rest)
     (keyword? (syntax->datum #'option))
     (begin
       (warn-about form "~s is taken for an expression; the only option here \
is #:for-all" #'option)
       (values #f forms)))
    (_ (values #f forms))))

(define (parse-specialisation form source name parameters forms)
  "Return the specialisation of NAME that FORM gives, with PARAMETERS and then
FORMS.  The form SOURCE says where it is."
  (define-values (for-all body) (split-for-all form forms))
  (define-values (variables predicates typed-others)
    (split-required form parameters))
  (define-values (others rest-predicate) (split-rest-type typed-others))
  (define formals (append variables others))
  (check-formals form formals)
  (let* ((datum (syntax->datum others))
         (optional (or (section datum #:optional) '()))
         (keywords (section datum #:key))
         (rest (rest-name datum))
         (predicates (if rest-predicate
                         (append predicates (list rest-predicate))
                         predicates)))
    (check-syntax (not (and keywords rest-predicate)) form rest-predicate
                  "a typed #:rest would test the keywords too; drop the type \
or #:key")
    (make-specialisation
     source name formals predicates (parse-variables form for-all predicates)
     (cond (rest-predicate (cons (length optional) #t))
           ((or rest keywords) #t)
           (else (and (pair? optional) (cons (length optional) #f))))
     (list (syntax->datum variables) optional (or keywords '()) rest)
     body)))
