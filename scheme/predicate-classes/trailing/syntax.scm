;;; The class option #:trailing: a procedure that deals with a call's further
;;; arguments, so that methods need not.

(define-module (predicate-classes trailing syntax)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel syntax suspend)
  #:use-module (predicate-classes kernel syntax tools)
  #:export (parse-trailing trailing-finisher))

(define (parse-trailing form option ids)
  "Return OPTION, the value of #:trailing in FORM, as an alist from the names of
operations, which must be among IDS, to identifiers."
  (define (entry name procedure)
    (check-syntax (memq (syntax->datum name) (syntax->datum ids)) form name
                  "~s in #:trailing is no operation of the class" name)
    (cons (syntax->datum name) procedure))
  (syntax-case option ()
    (((name procedure) ...)
     (and-map identifier? #'(name ... procedure ...))
     (map entry #'(name ...) #'(procedure ...)))
    (_ (reject form option "expected #:trailing ((operation procedure) ...), \
where each procedure is an identifier"))))

(define (next-instance? code)
  (or (equal? (syntax->datum code) '(@ (predicate-classes) next-instance))
      (eq? (binding-of code 'macro)
           (macro-binding (module-ref (resolve-interface '(predicate-classes))
                                      'next-instance)))))

(define (trailing-finisher form procedure operation)
  "Return what finishes a suspended method of OPERATION, whose further arguments
are for PROCEDURE; see `suspend'."
  (define arity (operation-arity operation))
  (define (finish code name clauses evaluate)
    (with-syntax (((x ...) (parameter-names arity))
                  (trailing procedure))
      (if evaluate
          #`(case-lambda
              #,@clauses
              ((instances . arguments)
               #((name . #,name))
               ((abi apply-trailing) trailing (#,evaluate instances) #,arity
                arguments)))
          ;; `apply' for the reason given in `suspend'.
          #`(let ((method #,(plain-finisher code name clauses #f)))
              (case-lambda
                ((instances x ...)
                 #((name . #,name))
                 ((abi apply) method instances x ... '()))
                #,@(if (eqv? (most-arguments code) arity)
                       #'(((instances x ... extra)
                           ((abi apply) trailing (method instances x ...) extra
                            '()))
                          ((instances x ... . extra)
                           ((abi apply) trailing (method instances x ...)
                            extra)))
                       #'(((instances x ... . extra)
                           ((abi apply) trailing
                            ((abi apply) method instances x ... extra)
                            extra)))))))))
  (lambda (code . parts)
    ;; The method `next-instance' leaves the further arguments to the next one.
    (apply (if (next-instance? code) plain-finisher finish) code parts)))
