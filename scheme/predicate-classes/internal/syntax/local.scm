;;; `let-instance' and `with-instance'.

(define-module (predicate-classes internal syntax local)
  #:use-module (predicate-classes internal syntax info)
  #:use-module (predicate-classes internal syntax instance-form)
  #:use-module (predicate-classes internal syntax method)
  #:use-module (predicate-classes internal syntax predicate)
  #:use-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (srfi srfi-11)
  #:export (expand-let-instance
            expand-with-instance))

(define (local-instance declaration scope joins?)
  (let* ((instance #'#{% instance}#)
         (class (declaration-class declaration))
         (site (declaration-site declaration))
         (requires (declaration-requires declaration))
         (parts (append (map local-predicate-expression
                             (declaration-predicates declaration))
                        (method-procedures declaration instance))))
    #`(letrec ((#,instance
                ;; The first is faster, but may return one instance many times.
                #,(if (and (null? requires) (not joins?) (<= (length parts) 7))
                      #`(#,(if (= (length parts) 2)
                               #'(abi %local-instance-2)
                               #'(abi %local-instance))
                         #,scope #,class #,site #,@parts)
                      #`((abi %local-instance/list) #,scope #,class #,site
                         ((abi list) #,@requires)
                         ((abi list) #,@parts)))))
        #,instance)))

(define (parse-binding form clause)
  (syntax-case clause ()
    ((head . _) (check-lexical form #'head))
    (_ #f))
  (parse-declaration form (if (syntax-source clause) clause form) clause))

(define (expand-bindings form clauses earlier-classes body)
  (if (null? clauses)
      body
      (let* ((declaration (parse-binding form (car clauses)))
             (class (declaration-class declaration))
             (again? (or-map (lambda (other) (free-identifier=? class other))
                             earlier-classes)))
        (layer-region class
                     (lambda (scope)
                       (let ((instance
                              (if (generic? declaration)
                                  #`((abi %local-table) #,scope
                                     #,(generic-instance declaration #f))
                                  (local-instance declaration scope again?))))
                         (if again? #`((abi %join-below) #,instance) instance)))
                     (list (with-own-names
                            declaration
                            (apply deferred (lambda (body . clauses)
                                     (expand-bindings form clauses
                                                      (cons class
                                                            earlier-classes)
                                                      body))
                                   (cons body (cdr clauses)))))))))

(define (expand-promotions form heads body)
  (if (null? heads)
      body
      (let*-values (((info predicates) (begin (check-lexical form (car heads))
                                              (parse-head form (car heads))))
                    ((class) (class-info-variable info)))
        (layer-region class
                     (lambda (scope)
                       #`((abi promote-instance) #,scope #,class
                          #,(site-expression form predicates)
                          #,@(map local-predicate-expression predicates)))
                     (list (apply deferred
                                  (lambda (body . heads)
                                    (expand-promotions form heads body))
                                  body (cdr heads)))))))

(define (expand-let-instance form)
  "Expand FORM, a use of `let-instance'."
  (syntax-case form ()
    ((_ (clause ...) first rest ...)
     (expand-bindings form #'(clause ...) '() #'(let () first rest ...)))
    (_ (reject form #f "expected (let-instance (((Class predicate ...) \
method ...) ...) body ...)"))))

(define (expand-with-instance form)
  "Expand FORM, a use of `with-instance'."
  (syntax-case form ()
    ((_ (head ...) first rest ...)
     (expand-promotions form #'(head ...) #'(let () first rest ...)))
    (_ (reject form #f "expected (with-instance ((Class predicate ...) ...) \
body ...)"))))
