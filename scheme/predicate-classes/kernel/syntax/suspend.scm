;;; Suspending, as in the paper: a method becomes a procedure that takes the
;;; caller's scope before its arguments.
;;;
;;; What is suspended is code: the parsed clauses of a `lambda' or the like,
;;; which get one more parameter, or an expression to evaluate at each call.

(define-module (predicate-classes kernel syntax suspend)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel syntax scopes)
  #:use-module (predicate-classes kernel syntax tools)
  #:use-module (predicate-classes kernel text)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-9)
  #:export (checked-clause clause-body clause-formals clause-ids clause-metadata
            clause-open? clause-section code-clauses finisher fixed-count
            map-defaults method-region most-arguments parameter-names parse-code
            plain-finisher suspend warn-unless-callable))

(define-record-type <clause>
  (make-clause formals parameters open? metadata body)
  clause?
  (formals clause-formals)
  (parameters clause-parameters)        ;(section . identifier) ...
  (open? clause-open?)                  ;takes keywords or a rest argument
  (metadata clause-metadata)            ;its docstring and property vectors
  (body clause-body))

(define (clause-ids clause)
  "Return the identifiers that CLAUSE binds."
  (map cdr (clause-parameters clause)))

(define (clause-section clause section)
  "Return those in SECTION: #:required, #:optional, #:key or #:rest."
  (filter-map (lambda (pair) (and (eq? (car pair) section) (cdr pair)))
              (clause-parameters clause)))

(define (parse-clause formals forms extended?)
  ;; #f if FORMALS are unfit for `lambda*', or for `lambda' unless EXTENDED?.
  (define (metadata? form)
    (or (string? (syntax->datum form)) (vector? (syntax->datum form))))
  (define metadata (take-while metadata? (drop-right forms 1)))
  (let loop ((more formals) (section #:required) (found '()))
    (define (next id more) (loop more section (acons section id found)))
    (define (after? . sections) (and extended? (memq section sections)))
    (syntax-case more ()
      (() (make-clause formals (reverse found)
                       (not (memq section '(#:required #:optional)))
                       metadata (drop forms (length metadata))))
      (id (identifier? #'id) (loop '() #:rest (acons #:rest #'id found)))
      ((#:rest id) (and extended? (identifier? #'id)) (loop #'id section found))
      ((#:optional . more) (after? #:required) (loop #'more #:optional found))
      ((#:key . more) (after? #:required #:optional) (loop #'more #:key found))
      ((#:allow-other-keys . more) (after? #:key) (loop #'more #f found))
      ((id . more) (and section (identifier? #'id)) (next #'id #'more))
      (((id default) . more) (and (after? #:optional #:key) (identifier? #'id))
       (next #'id #'more))
      (((id default keyword) . more)
       (and (after? #:key) (identifier? #'id)
            (keyword? (syntax->datum #'keyword)))
       (next #'id #'more))
      (_ #f))))

(define (checked-clause form formals forms)
  "Return the clause for `lambda*' of FORMALS and FORMS, or reject FORM."
  (let ((clause (check-syntax (parse-clause formals forms #t) form formals
                              "malformed parameter list ~s" formals)))
    (check-distinct form (clause-ids clause) "parameter")
    clause))

(define (parse-code expression)
  "Return EXPRESSION as code."
  (let ((clauses
         (syntax-case expression (lambda lambda* case-lambda)
           ((lambda formals first rest ...)
            (list (parse-clause #'formals #'(first rest ...) #f)))
           ((lambda* formals first rest ...)
            (list (parse-clause #'formals #'(first rest ...) #t)))
           ((case-lambda (formals first rest ...) ...)
            (map (lambda (formals forms) (parse-clause formals forms #f))
                 #'(formals ...) #'((first rest ...) ...)))
           (_ '()))))
    (if (and (pair? clauses) (every identity clauses)) clauses expression)))

(define (code-clauses code)
  "Return the clauses of CODE, or #f if it is an expression."
  (and (pair? code) (clause? (car code)) code))

(define (most-arguments code)
  "Return the most arguments that CODE takes, or #f if it shows no limit."
  (and (code-clauses code) (not (any clause-open? code))
       (apply max (map (compose length clause-ids) code))))

(define (fixed-count code)
  "Return the number of arguments that CODE takes, if it shows just one."
  (let ((most (most-arguments code)))
    (and most (null? (cdr code))
         (null? (clause-section (car code) #:optional))
         most)))

(define (warn-unless-callable form code arity what)
  "Warn about FORM if CODE, which the string WHAT describes, plainly cannot take
ARITY or more arguments."
  (let ((most (most-arguments code)))
    (when (and most (< most arity))
      (warn-about form "~a takes at most ~a, but each call gives it ~a or \
more; add the missing parameters" what (plural most "argument") arity))))

(define (parameter-names count)
  "Return COUNT identifiers that read well in a backtrace: x1, x2 and so on."
  (map (lambda (n) (datum->syntax #'here (string->symbol (text "x~a" n))))
       (iota count 1)))

(define (map-defaults change formals)
  "Return FORMALS, with what CHANGE makes of each default's expression."
  (syntax-case formals ()
    (((id default . keyword) . more)
     #`((id #,(change #'default) . keyword) . #,(map-defaults change #'more)))
    ((other . more) #`(other . #,(map-defaults change #'more)))
    (end #'end)))

;;; Suspending.

(define (imported-procedure? expression)
  (let ((variable (global-variable expression)))
    (and variable
         (not (eq? variable (module-local-variable (current-module)
                                                   (global-name expression))))
         (variable-bound? variable)
         (procedure? (variable-ref variable)))))

(define (evaluator expression what enter)
  (let ((value (enter #'instances '() (list expression))))
    (if (imported-procedure? expression)
        #`(lambda (instances) #,value)
        ;; `procedure?' is slow, and the value mostly stays the same.
        #`(let ((checked #,what))
            (lambda (instances)
              (let ((value #,value))
                (unless ((abi eq?) value checked)
                  (set! checked ((abi checked-method) value #,what)))
                value))))))

(define (suspend code name what arities enter finish)
  "Return CODE suspended, as a procedure called NAME, a symbol.  The string WHAT
describes it in an error.  Calls with one of ARITIES arguments allocate nothing.
ENTER gets the identifier of the caller's scope, the parameters and a list of
forms, and returns an expression that runs those with the right instances.

A seam: FINISH makes the procedure.  It gets CODE, NAME, clauses for
`case-lambda*', and for an expression the procedure from a scope to its value."
  (define id (datum->syntax #'here name))
  (define (with-scope clause)
    (define (run . forms) (enter #'instances (clause-ids clause) forms))
    #`((instances . #,(map-defaults run (clause-formals clause)))
       #,@(clause-metadata clause)
       #((name . #,id))
       #,(apply run (clause-body clause))))
  (define (calling arity)
    ;; With `apply', the compiler does not warn of an arity that is only wrong
    ;; for calls that are never made.  It still makes a plain call.
    (with-syntax (((x ...) (parameter-names arity)))
      #'((instances x ...) ((abi apply) (evaluate instances) x ... '()))))
  (if (code-clauses code)
      (finish code id (map with-scope code) #f)
      #`(let ((evaluate #,(evaluator code what enter)))
          #,(finish code id (map calling arities) #'evaluate))))

(define (plain-finisher code name clauses evaluate)
  "Finish a suspension with a clause for the calls that CLAUSES do not take."
  #`(case-lambda*
      #,@clauses
      #,@(cond (evaluate #`(((instances . arguments)
                             #((name . #,name))
                             ((abi apply) (#,evaluate instances) arguments))))
               ;; Guile's own complaint would count the hidden parameter.
               ((fixed-count code)
                #`(((instances . arguments)
                    ((abi raise-wrong-count) '#,name #,(fixed-count code)
                     arguments))))
               (else '()))))

(define (finisher operation)
  "Return what finishes the suspended methods of OPERATION."
  (let ((trailing (operation-trailing operation)))
    (if trailing
        (feature-option 'method #f `((#:trailing . ,trailing)) operation)
        plain-finisher)))

(define (next-instance operation scope instance)
  #`((abi call-next-instance) #,operation #,scope #,instance))

(define* (method-region caller classes body operation instance
                        #:key (next next-instance) (merge #'(abi %body-scope)))
  "Like `body-region', for the forms BODY of INSTANCE's method for OPERATION.
NEXT returns the start of a call of `next-instance'."
  (define arity (operation-arity operation))
  (define (go-on use scope operation instance)
    (let ((given (and=> (syntax->list use) (compose length cdr))))
      (when (and given (< given arity))
        (warn-about use "next-instance needs the operation's ~a, but this call \
gives ~a; pass them on, as in (next-instance x ...)"
                    (plural arity "argument") given)))
    (next operation scope instance))
  (body-region caller classes (const body) #:go-on go-on #:merge merge
               #:forms (list (operation-variable operation) instance)))
