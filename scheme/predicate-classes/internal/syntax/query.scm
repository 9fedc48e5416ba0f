;;; The forms that look like procedures but must see the place of the call.
;;; Each can be used as a value, too.

(define-module (predicate-classes internal syntax query)
  #:use-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal syntax predicate)
  #:use-module (predicate-classes internal syntax tools)
  #:export (instance-of
            instance-of?
            let-instance-in-force?
            remove-instance!))

(define-syntax instance-of?
  (lambda (form)
    "(instance-of? Class value ...)

Return whether a visible instance of Class accepts the values, one for each
class variable, and one of each class that it extends."
    (syntax-case form ()
      ((_ class value ...)
       #`((abi class-member?) #,(current-scope) class value ...))
      (_ (identifier? form)
         #`(lambda (class . values)
             ((abi apply) (abi class-member?) #,(current-scope) class values)))
      (_ (reject form #f "expected (instance-of? Class value ...)")))))

(define-syntax instance-of
  (lambda (form)
    "(instance-of Class)

Return the predicate of the values that the one-variable Class accepts.  It
sees instances that are declared later."
    (syntax-case form ()
      ((_ class) #`((abi class-predicate) #,(current-scope) class))
      (_ (identifier? form) #'(lambda (class) (instance-of class)))
      (_ (reject form #f "expected (instance-of Class)")))))

(define-syntax let-instance-in-force?
  (lambda (form)
    "(let-instance-in-force? Class)

Return whether a `let-instance' or `with-instance' of Class is in force here.
Where none can be, this is the constant #f, so a shortcut behind it is free."
    (syntax-case form ()
      ((_ class)
       (let ((scope (current-scope)))
         (and scope #`(and #,scope ((abi %scope-local?) #,scope class)))))
      (_ (identifier? form) #'(lambda (class) (let-instance-in-force? class)))
      (_ (reject form #f "expected (let-instance-in-force? Class)")))))

(define-syntax remove-instance!
  (lambda (form)
    "(remove-instance! Class predicate ...)

Remove the top-level instance of Class that was declared for these predicates.
Return whether there was one.  Class may also be an overload."
    (syntax-case form ()
      ((_ class predicate ...)
       #`((abi remove-declared-instance!)
          class #,(site-expression form #'(predicate ...))
          #,@(map predicate-expression #'(predicate ...))))
      (_ (identifier? form)
         #'(lambda (class . predicates)
             ((abi apply) (abi remove-declared-instance!) class #f predicates)))
      (_ (reject form #f "expected (remove-instance! Class predicate ...)")))))
