;;; Sending a method's calls of its own overload or late operation to an entry.
;;;
;;; Such a name is a variable, which may come to hold another procedure.  So a
;;; call only goes to the entry while it has not.

(define-module (predicate-classes internal syntax redirect)
  #:use-module (predicate-classes internal syntax group)
  #:use-module (predicate-classes internal syntax info)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (srfi srfi-1)
  #:use-module ((system syntax) #:select (syntax-module))
  #:export (redirected))

(define (redirecting-transformer name entries scope?)
  (define (call arguments)
    (let ((ids (and=> (find (lambda (entry)
                              (= (entry-count entry) (length arguments)))
                            (entries))
                      inner-identifiers))
          (values (generate-temporaries arguments)))
      (if ids
          #`(let ((procedure #,name) #,@(map list values arguments))
              (if ((abi eq?) procedure #,(third ids))
                  (#,(first ids) #,@(if scope? '(#f) '()) #,@values)
                  (procedure #,@values)))
          #`(#,name #,@arguments))))
  (make-variable-transformer
   (lambda (form)
     (syntax-case form (set!)
       ((set! _ value) #`(set! #,name value))
       ((_ argument ...) (call #'(argument ...)))
       (_ (identifier? form) name)
       (_ (reject form #f "the arguments are not a list"))))))

;; Rebinding a name would keep it from matching a macro's literal.  Only this
;; module's own macros can well have it as one, and not those that stand for
;; procedures, as records' accessors and our operations do.
(define (may-have-literals? id)
  (let* ((transformer (and (identifier? id) (binding-of id 'macro)))
         (variable (and transformer
                        (module-variable (if (syntax-module id)
                                             (resolve-module (syntax-module id))
                                             (current-module))
                                         (syntax->datum id)))))
    (and transformer
         (not (and variable
                   (variable-bound? variable)
                   (macro? (variable-ref variable))
                   (eq? transformer (macro-binding (variable-ref variable)))
                   (not (eq? variable (module-local-variable
                                       (current-module) (syntax->datum id))))))
         (not (transformer-info transformer))
         (not (procedure-behind id transformer)))))

(define (given-to-macro? name form)
  (let search ((form form) (heads '()))
    (syntax-case form ()
      ((head . rest)
       (or (search #'head heads)
           (let next ((rest #'rest))
             (syntax-case rest ()
               ((item . more) (or (search #'item (cons #'head heads))
                                  (next #'more)))
               (end (search #'end (cons #'head heads)))))))
      (#(item ...) (search #'(#f item ...) heads))
      (_ (and (identifier? form)
              (eq? (syntax->datum form) (syntax->datum name))
              (any may-have-literals? heads))))))

(define (redirected group member expression)
  "Return EXPRESSION, a method of MEMBER, with its calls sent to GROUP's
entries."
  (define (binding method)
    #`(#,(method-redirected method)
       (redirecting-transformer
        (syntax #,(method-redirected method))
        '#,(const (filter (lambda (entry) (method-for? method entry))
                          (group-entries group)))
        #,(not (group-overload? group)))))
  (let ((methods (filter (lambda (method)
                           (and (method-redirected method)
                                (not (given-to-macro? (method-redirected method)
                                                      expression))))
                         (member-methods member))))
    (if (null? methods)
        expression
        #`(let-syntax #,(map binding methods) #,expression))))
