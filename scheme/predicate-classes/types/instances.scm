;;; Instances that have the option #:for-all.

(define-module (predicate-classes types instances)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel syntax declarations)
  #:use-module (predicate-classes kernel syntax predicates)
  #:use-module (predicate-classes kernel syntax suspend)
  #:use-module (predicate-classes kernel syntax tools)
  #:use-module (predicate-classes types for-all)
  #:use-module (srfi srfi-1)
  #:export (generic-builder pattern-removal))

(define (names-arguments? code count)
  (and (code-clauses code)
       (every (lambda (clause)
                (>= (length (clause-section clause #:required)) count))
              code)))

(define (generic-method declaration variables method instance)
  (define code (method-code method))
  (define operation (method-operation method))
  (define ids (parameter-names (operation-arity operation)))
  ;; For each position, the type variable that is its whole type, or #f.
  (define wholes
    (map (lambda (index)
           (and index
                (whole-variable (list-ref (declaration-predicates declaration)
                                          index)
                                variables)))
         (or (operation-variables operation) '())))
  (define (with-types parameters body)
    (with-argument-types (map cons wholes parameters) parameters body))
  (cond ((names-arguments? code (length ids))
         (method-procedure declaration method instance #:wrap with-types))
        ;; The method does not name its arguments, and their types need names.
        ((and (any identity wholes)
              (or (not (identifier? code)) (whole-variable code variables)))
         #`(lambda (scope #,@ids . more)
             ((abi apply)
              #,@(with-argument-types
                  (map cons wholes ids) '()
                  (list (method-procedure declaration method instance)))
              scope #,@ids more)))
        (else (method-procedure declaration method instance))))

(define (generic-builder form option predicates)
  "Return #f if OPTION, the value of #:for-all in FORM, lists no variable.  Else
return a procedure that gives the expression for a declaration's instance.  That
also gets whether it is at top level, and maybe what wraps each method."
  (define variables (parse-variables form option predicates))
  (define* (build declaration top-level? #:optional (wrap identity))
    (define final (declaration-methods declaration))
    (define (procedure method instance)
      ;; Only `next-instance' expands the instance's expression.
      (define (going-on instance) (set! final (delq method final)) instance)
      (wrap (generic-method declaration variables method
                            (deferred going-on instance))))
    (define (final-names)
      (constant (map (compose operation-name method-operation) final)))
    (let ((instance
           (generic-expression
            #`((abi make-generic-instance) #,(declaration-class declaration)
               #,(apply declaration-site declaration (variable-fields variables))
               #,top-level? ((abi list) #,@(declaration-requires declaration)))
            variables predicates
            (lambda (instance)
              (map (lambda (method) (procedure method instance))
                   (declaration-methods declaration))))))
      (if top-level?
          #`((lambda (names) ((abi note-final-methods) #,instance names))
             #,(deferred final-names))
          instance)))
  (and (pair? variables) build))

(define (pattern-removal form option head)
  "Expand FORM, a `remove-instance!' whose #:for-all has the value OPTION.  HEAD
is the list of its class and predicates."
  (let ((variables (parse-variables form option (cdr head))))
    #`((abi apply) (abi remove-declared-instance!) #,(car head)
       #,(apply site-expression form (cdr head) (variable-fields variables))
       #,(pattern-expression variables (cdr head)))))
