;;; A specialisation of an overload: its parts, and their expressions.

(define-module (predicate-classes overload specialisation)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel syntax predicates)
  #:use-module (predicate-classes kernel syntax scopes)
  #:use-module (predicate-classes kernel syntax suspend)
  #:use-module (predicate-classes kernel syntax tools)
  #:use-module (predicate-classes kernel text)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-9)
  #:autoload (predicate-classes types for-all)
  (generic-expression parse-variables variable-fields whole-variable
   with-argument-types)
  #:export (generic-specialisation generic? lone-specialisation
            parse-specialisation plain-specialisation specialisation-clause
            specialisation-form specialisation-name specialisation-predicates
            specialisation-procedure specialisation-rest
            specialisation-variables unscoped-procedure written-predicates))

(define-record-type <specialisation>
  (make-specialisation form name clause predicates variables rest)
  specialisation?
  (form specialisation-form)
  (name specialisation-name)
  (clause specialisation-clause)
  ;; Of each required parameter, #f if it has none; then that of a typed rest.
  (predicates specialisation-predicates)
  (variables specialisation-variables)  ;those of #:for-all
  (rest specialisation-rest))           ;as in a site

;;; Parsing.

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
  (define clause (checked-clause form (append variables others) body))
  (let ((optional (length (clause-section clause #:optional)))
        (predicates (if rest-predicate
                        (append predicates (list rest-predicate))
                        predicates)))
    (check-syntax (not (and rest-predicate (memq #:key (syntax->datum others))))
                  form rest-predicate "a typed #:rest would test the keywords \
too; drop the type or #:key")
    (make-specialisation source name clause predicates
                         (if for-all
                             (parse-variables form for-all predicates)
                             '())
                         (cond (rest-predicate (cons optional #t))
                               ((clause-open? clause) #t)
                               (else (and (positive? optional)
                                          (cons optional #f)))))))

;;; Expressions.

(define (written-predicates specialisation)
  "Return the predicates of SPECIALISATION, with `anything?' for those left out."
  (map (lambda (predicate) (or predicate #'anything?))
       (specialisation-predicates specialisation)))

(define (generic? specialisation)
  "Return true if SPECIALISATION has type variables."
  (pair? (specialisation-variables specialisation)))

(define (with-types specialisation forms rest?)
  ;; Gives type variables the types of their arguments; the rest's too if REST?.
  (let* ((clause (specialisation-clause specialisation))
         (ids (clause-ids clause))
         (required (length (clause-section clause #:required)))
         (wholes (map (lambda (predicate)
                        (whole-variable predicate
                                        (specialisation-variables specialisation)))
                      (specialisation-predicates specialisation))))
    (with-argument-types (map cons (take wholes required) ids) ids forms
                         (and rest? (> (length wholes) required)
                              (cons (last wholes) (last ids))))))

(define* (unscoped-procedure clause name next going-on
                             #:optional (wrap (lambda (forms body?) forms)))
  "Return CLAUSE as a procedure called NAME that takes no scope.  In it,
`next-instance' starts with the forms that GOING-ON returns for the expression
NEXT.  WRAP may put the forms of its body, or of a default, inside others."
  (define (run forms body?)
    (bind-scope '() (list #f next) (lambda (use scope next) (going-on next))
                (const (wrap forms body?))
                (lambda _ (current-scope))))
  #`(lambda* #,(map-defaults (lambda (default) (run (list default) #f))
                             (clause-formals clause))
      #,@(clause-metadata clause)
      #((name . #,(datum->syntax #'here name)))
      #,(run (clause-body clause) #t)))

(define (specialisation-procedure specialisation instance)
  "Return the method of SPECIALISATION, whose instance the expression INSTANCE
gives."
  (unscoped-procedure
   (specialisation-clause specialisation)
   (string->symbol
    (clip (text "~a@~a" (syntax->datum (specialisation-name specialisation))
                (join (map syntax-text (written-predicates specialisation)) "/"))
          80))
   instance
   (lambda (instance) #`((abi call-next-specialisation) #,instance))
   (lambda (forms body?)
     (if (generic? specialisation)
         (with-types specialisation forms body?)
         forms))))

(define (specialisation-site specialisation top-level?)
  (define clause (specialisation-clause specialisation))
  (define (names section) (syntax->datum (clause-section clause section)))
  (apply site-expression (specialisation-form specialisation)
         (written-predicates specialisation)
         #:methods '(call)
         #:rest (specialisation-rest specialisation)
         #:documentation (find string? (syntax->datum (clause-metadata clause)))
         #:parameters (list (names #:required) (names #:optional) (names #:key)
                            (any identity (names #:rest)))
         (append (if (generic? specialisation)
                     (variable-fields (specialisation-variables specialisation))
                     '())
                 (if top-level? '() '(#:text #f)))))

(define (plain-specialisation specialisation overload top-level? procedure)
  "Return an expression for the instance of SPECIALISATION, which is not generic,
with the method PROCEDURE.  OVERLOAD is an identifier."
  #`((abi make-specialisation) #,overload
     #,(specialisation-site specialisation top-level?) #,top-level?
     #,@(map (lambda (predicate)
               (if predicate
                   (predicate-expression predicate)
                   #'(abi %anything-type)))
             (specialisation-predicates specialisation))
     #,procedure))

(define* (generic-specialisation specialisation overload top-level?
                                 #:optional (wrap identity))
  "Like `plain-specialisation', for a generic one.  WRAP may put its method
inside another expression."
  (generic-expression
   #`((abi make-generic-specialisation) #,overload
      #,(specialisation-site specialisation top-level?) #,top-level?)
   (specialisation-variables specialisation)
   (specialisation-predicates specialisation)
   (lambda (instance)
     (list (wrap (specialisation-procedure specialisation instance))))))

(define (lone-specialisation specialisation overload top-level?)
  "Return an expression for a list of the instance of SPECIALISATION."
  (let ((instance #'#{% instance}#))
    #`(letrec ((#,instance
                #,(if (generic? specialisation)
                      (generic-specialisation specialisation overload top-level?)
                      (plain-specialisation
                       specialisation overload top-level?
                       (specialisation-procedure specialisation instance)))))
        ((abi list) #,instance))))
