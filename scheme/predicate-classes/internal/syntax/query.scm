;;; The forms that look like procedures but must see the place of the call.
;;; Each can be used as a value, too.

(define-module (predicate-classes internal syntax query)
  #:use-module (predicate-classes internal syntax for-all)
  #:use-module (predicate-classes internal syntax predicate)
  #:use-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal syntax tools)
  #:export (expand-instance-of
            expand-instance-of?
            expand-let-instance-in-force?
            expand-remove-instance!))

(define (expand-instance-of? form)
  "Expand FORM, a use of `instance-of?'."
  (syntax-case form ()
    ((_ class value ...)
     #`((abi class-member?) #,(current-scope) class value ...))
    (_ (identifier? form)
       #`(lambda (class . values)
           ((abi apply) (abi class-member?) #,(current-scope) class values)))
    (_ (reject form #f "expected (instance-of? Class value ...)"))))

(define (expand-instance-of form)
  "Expand FORM, a use of `instance-of'."
  (syntax-case form ()
    ((_ class) #`((abi class-predicate) #,(current-scope) class))
    (_ (identifier? form)
       #`(lambda (class) ((abi class-predicate) #,(current-scope) class)))
    (_ (reject form #f "expected (instance-of Class)"))))

(define (local-test class)
  (let ((scope (current-scope)))
    (and scope #`(and #,scope ((abi %scope-local?) #,scope #,class)))))

(define (expand-let-instance-in-force? form)
  "Expand FORM, a use of `let-instance-in-force?'."
  (syntax-case form ()
    ((_ class) (local-test #'class))
    (_ (identifier? form)
       #`(lambda (class) #,(local-test #'class)))
    (_ (reject form #f "expected (let-instance-in-force? Class)"))))

(define (expand-remove-instance! form)
  "Expand FORM, a use of `remove-instance!'."
  (syntax-case form ()
    ((_ class predicate ... #:for-all option)
     (let* ((predicates #'(predicate ...))
            (variables (parse-variables form #'option predicates)))
       #`((abi apply) (abi remove-declared-instance!) class
          #,(site-expression form predicates
                             #:variables (variable-bounds variables))
          #,(pattern-expression variables predicates))))
    ((_ class predicate ...)
     #`((abi remove-declared-instance!)
        class #,(site-expression form #'(predicate ...))
        #,@(map predicate-expression #'(predicate ...))))
    (_ (identifier? form)
       #'(lambda (class . predicates)
           ((abi apply) (abi remove-declared-instance!) class #f predicates)))
    (_ (reject form #f "expected (remove-instance! Class predicate ...)"))))
