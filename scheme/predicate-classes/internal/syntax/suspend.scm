;;; Suspending an expression: making it a procedure that takes the caller's
;;; scope before its arguments.  A `lambda' gets one more parameter; any other
;;; expression is evaluated at each call.

(define-module (predicate-classes internal syntax suspend)
  #:use-module (predicate-classes internal report text)
  #:use-module (predicate-classes internal syntax tools)
  #:export (check-formals
            formals-identifiers
            map-defaults
            names-arguments?
            parameter-names
            split-metadata
            suspend
            suspend-apart
            takes?
            warn-unless-callable))

(define (formals-identifiers formals extended?)
  "Return the identifiers that FORMALS bind, or #f if they are malformed.  They
are those of `lambda*' if EXTENDED?."
  ;; KEYWORDS are those that may still come.
  (let loop ((formals formals)
             (section #f)
             (keywords (if extended?
                           '(#:optional #:key #:allow-other-keys)
                           '()))
             (ids '()))
    (define (next id more)
      (and (not (eq? section #:allow-other-keys))
           (loop more section keywords (cons id ids))))
    (syntax-case formals ()
      (() (reverse ids))
      (rest (identifier? #'rest) (reverse (cons #'rest ids)))
      ((#:rest rest) (and extended? (identifier? #'rest))
       (loop #'rest #f '() ids))
      ((id . more) (identifier? #'id) (next #'id #'more))
      (((id default) . more) (and section (identifier? #'id))
       (next #'id #'more))
      (((id default keyword) . more)
       (and (eq? section #:key) (identifier? #'id)
            (keyword? (syntax->datum #'keyword)))
       (next #'id #'more))
      ((keyword . more)
       (let ((found (memq (syntax->datum #'keyword) keywords)))
         (and found
              (or (eq? section #:key)
                  (not (eq? (car found) #:allow-other-keys)))
              (loop #'more (car found) (cdr found) ids))))
      (_ #f))))

(define (check-formals form formals)
  "Reject FORMALS, a part of FORM, unless they are fit for `lambda*'."
  (check-distinct form
                  (check-syntax (formals-identifiers formals #t) form formals
                                "malformed parameter list ~s" formals)
                  "parameter"))

(define (most-arguments formals)
  ;; #f if there is no limit.
  (syntax-case formals ()
    (() 0)
    ((#:optional . more) (most-arguments #'more))
    ((first . more) (not (keyword? (syntax->datum #'first)))
     (and=> (most-arguments #'more) 1+))
    (_ #f)))

(define (lambda-clauses expression)
  ;; Pairs of formals and a list of forms; #f unless EXPRESSION is a well-formed
  ;; `lambda' or the like.
  (define (checked extended? clauses)
    (and (and-map (lambda (clause) (formals-identifiers (car clause) extended?))
                  clauses)
         clauses))
  (syntax-case expression (lambda lambda* case-lambda)
    ((lambda formals first rest ...)
     (checked #f (list (cons #'formals #'(first rest ...)))))
    ((lambda* formals first rest ...)
     (checked #t (list (cons #'formals #'(first rest ...)))))
    ((case-lambda (formals first rest ...) ...)
     (checked #f (map cons #'(formals ...) #'((first rest ...) ...))))
    (_ #f)))

(define (expression-limit expression)
  (let ((limits (map (lambda (clause) (most-arguments (car clause)))
                     (or (lambda-clauses expression) '()))))
    (and (pair? limits) (and-map identity limits) (apply max limits))))

(define (least-arguments formals)
  (syntax-case formals ()
    ((first . more) (identifier? #'first) (1+ (least-arguments #'more)))
    (_ 0)))

(define (takes? expression count)
  "Return true unless EXPRESSION plainly cannot take COUNT arguments."
  (let ((clauses (lambda-clauses expression)))
    (or (not clauses)
        (or-map (lambda (clause)
                  (<= (least-arguments (car clause)) count
                      (or (most-arguments (car clause)) count)))
                clauses))))

(define (names-arguments? expression count)
  "Return true if EXPRESSION plainly requires its first COUNT arguments."
  (and=> (lambda-clauses expression)
         (lambda (clauses)
           (and-map (lambda (clause) (>= (least-arguments (car clause)) count))
                    clauses))))

(define (warn-unless-callable form expression arity what)
  "Warn about FORM if EXPRESSION, which the string WHAT describes, plainly
cannot take ARITY or more arguments."
  (let ((limit (expression-limit expression)))
    (when (and limit (< limit arity))
      (warn-about form "~a takes at most ~a, but each call gives it ~a or \
more; add the missing parameters" what (plural limit "argument") arity))))

(define (parameter-names count)
  "Return COUNT identifiers that read well in a backtrace: x1, x2 and so on."
  (map (lambda (number)
         (datum->syntax #'here (symbol-append 'x (string->symbol
                                                  (number->string number)))))
       (iota count 1)))

(define (split-metadata body)
  "Return the docstring and property vectors that start BODY, and the rest."
  (let loop ((body body) (metadata '()))
    (if (and (pair? (cdr body))
             (let ((first (syntax->datum (car body))))
               (or (string? first) (vector? first))))
        (loop (cdr body) (cons (car body) metadata))
        (values (reverse metadata) body))))

(define (map-defaults change formals)
  "Return FORMALS, with what CHANGE makes of each default's expression."
  (syntax-case formals ()
    (((id default . keyword) . more)
     #`((id #,(change #'default) . keyword) . #,(map-defaults change #'more)))
    ((other . more) #`(other . #,(map-defaults change #'more)))
    (end #'end)))

(define (suspend-clause formals body name wrap)
  (define ids (formals-identifiers formals #t))
  (define (wrap-default default) (wrap #'instances ids (list default)))
  (call-with-values (lambda () (split-metadata body))
    (lambda (metadata body)
      #`((instances . #,(map-defaults wrap-default formals))
         #,@metadata
         #((name . #,name))
         #,(wrap #'instances ids body)))))

(define (imported-procedure? expression)
  (let ((variable (and (identifier? expression) (global-variable expression))))
    (and variable
         (not (eq? variable (module-local-variable (current-module)
                                                   (global-name expression))))
         (variable-bound? variable)
         (procedure? (variable-ref variable)))))

(define (evaluator expression what wrap)
  (let ((value (wrap #'instances '() (list expression))))
    (if (imported-procedure? expression)
        #`(lambda (instances) #,value)
        ;; `procedure?' is slow, and the value mostly stays the same.
        #`(let ((checked #,what))
            (lambda (instances)
              (let ((value #,value))
                (unless ((abi eq?) value checked)
                  (set! checked ((abi checked-method) value #,what)))
                value))))))

(define (suspend-call expression name what arities wrap trailing)
  (define (clause arity)
    (with-syntax (((argument ...) (parameter-names arity)))
      ;; With `apply', the compiler does not warn of an arity that is only
      ;; wrong for calls that are never made.  It still makes a plain call.
      #`((instances argument ...)
         ((abi apply) (evaluate instances) argument ... '()))))
  #`(let ((evaluate #,(evaluator expression what wrap)))
      (case-lambda
        #,@(map clause arities)
        ((instances . arguments)
         #((name . #,name))
         #,(if trailing
               #`((abi apply-trailing) #,trailing (evaluate instances)
                  #,(car arities) arguments)
               #'((abi apply) (evaluate instances) arguments))))))

(define (trailing-clauses trailing method positions takes-more?)
  ;; For the calls with further arguments.  `apply' is as in `suspend-call'.
  (with-syntax (((x ...) (parameter-names positions))
                (trailing trailing)
                (method method))
    (if takes-more?
        #'(((instances x ... . extra)
            ((abi apply) trailing ((abi apply) method instances x ... extra)
             extra)))
        #'(((instances x ... extra)
            ((abi apply) trailing (method instances x ...) extra '()))
           ((instances x ... . extra)
            ((abi apply) trailing (method instances x ...) extra))))))

(define (with-trailing trailing procedure positions limit)
  (with-syntax (((x ...) (parameter-names positions)))
    #`(let ((method #,procedure))
        (case-lambda
          ((instances x ...) ((abi apply) method instances x ... '()))
          #,@(trailing-clauses trailing #'method positions
                               (not (eqv? limit positions)))))))

;; Guile's own complaint would count the hidden parameter.
(define (wrong-count-clause name count)
  #`((instances . arguments)
     ((abi raise-wrong-count) '#,name #,count arguments)))

(define (fixed-count expression)
  ;; The number of parameters, if EXPRESSION is a `lambda' that requires all.
  (syntax-case expression (lambda lambda*)
    ((lambda (id ...) first rest ...) (and-map identifier? #'(id ...))
     (length #'(id ...)))
    ((lambda* (id ...) first rest ...) (and-map identifier? #'(id ...))
     (length #'(id ...)))
    (_ #f)))

(define (suspended-clauses expression name wrap)
  (let ((clauses (lambda-clauses expression)))
    (and clauses
         (map (lambda (clause)
                (suspend-clause (car clause) (cdr clause) name wrap))
              clauses))))

(define* (suspend expression name what arities wrap #:key trailing)
  "Return EXPRESSION suspended, as a procedure called NAME, a symbol.  The
string WHAT describes it in an error.  Calls with one of ARITIES arguments
allocate nothing.  WRAP gets the identifier of the caller's scope, the
parameters and a list of forms, and returns an expression that runs those with
the right instances in force.  TRAILING names the procedure for arguments beyond
the only arity."
  (let* ((name (datum->syntax #'here name))
         (clauses (suspended-clauses expression name wrap))
         (count (fixed-count expression))
         (procedure (and clauses
                         #`(case-lambda*
                             #,@clauses
                             #,@(if count
                                    (list (wrong-count-clause name count))
                                    '())))))
    (cond ((not procedure)
           (suspend-call expression name what arities wrap trailing))
          (trailing (with-trailing trailing procedure (car arities)
                                   (expression-limit expression)))
          (else procedure))))

(define* (suspend-apart self expression name what arities wrap #:key trailing)
  "Like `suspend', in two parts.  Return an expression to bind the identifier
SELF to, for calls with the only arity, and one for all other callers.  The
compiler does best with a first part that has one clause."
  (let ((id (datum->syntax #'here name))
        (count (car arities)))
    (if (eqv? (fixed-count expression) count)
        (with-syntax (((x ...) (parameter-names count)))
          (values #`(case-lambda* #,@(suspended-clauses expression id wrap))
                  #`(case-lambda
                      ((instances x ...) #((name . #,id))
                       (#,self instances x ...))
                      #,@(if trailing
                             (trailing-clauses trailing self count #f)
                             (list (wrong-count-clause id count))))))
        (values (suspend expression name what arities wrap #:trailing trailing)
                self))))
