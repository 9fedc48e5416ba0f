;;; The forms that declare, choose, remove and ask about instances.

(define-module (predicate-classes kernel syntax instances)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel syntax declarations)
  #:use-module (predicate-classes kernel syntax names)
  #:use-module (predicate-classes kernel syntax operations)
  #:use-module (predicate-classes kernel syntax predicates)
  #:use-module (predicate-classes kernel syntax scopes)
  #:use-module (predicate-classes kernel syntax tools)
  #:use-module (srfi srfi-1)
  #:use-module ((system syntax) #:select (syntax-local-binding))
  #:export (expand-define-instance expand-instance-of expand-instance-of?
            expand-let-instance expand-let-instance-in-force?
            expand-remove-instance! expand-with-instance instance-definition))

;;; `define-instance'.

(define (instance-definition form declarations instances)
  "Return what FORM expands into, given its DECLARATIONS and an expression for
the list of their INSTANCES.  They take over the names that they borrow."
  (define borrowed
    (delete-duplicates (append-map borrowed-names declarations)
                       (lambda (a b)
                         (bound-identifier=? (method-id a) (method-id b)))))
  (define ids (map method-id borrowed))
  (define operations (map method-operation borrowed))
  (define mark (reach-operations ids operations #'*unspecified*))
  (define (declare)
    #`((abi declare-instances!) #,(declaration-scope) #,instances))
  (define (take-names unit)
    (let ((names (names-to-undo unit ids)))
      #`(begin
          #,@(map (lambda (id operation)
                    (rebind-operation unit id operation form (name-tag id form)
                                      #f))
                  ids operations)
          #,@(if (top-level-unit? unit)
                 (list (undoable names (as-expression mark (declare))))
                 #`((define #{% mark}# #,mark) #,(declare))))))
  (if (null? borrowed)
      (declare)
      (with-unit (lambda (unit) (if unit (take-names unit) (declare))))))

(define (expand-define-instance form)
  "Expand FORM, a use of `define-instance'."
  (syntax-case form ()
    ((_ . clause)
     (let ((declaration (parse-declaration form form #'clause)))
       (define (make methods)
         (instance-expression declaration #'(abi make-instance) methods))
       (instance-definition
        form (list declaration)
        #`((abi list) #,(cond ((declaration-builder declaration)
                               => (lambda (build) (build declaration #t)))
                              (else (lone-instance declaration make)))))))
    (_ (reject form #f "expected (define-instance (Class predicate ...) \
method ...)"))))

;;; `let-instance' and `with-instance'.

(define (names-variable? id)
  ;; While a body is being read, its own variables count as displaced.
  (or (memq (call-with-values (lambda () (syntax-local-binding id))
              (lambda (kind value) kind))
            '(lexical displaced-lexical))
      (and=> (global-variable id) variable-bound?)))

(define (lexical-class form head)
  (syntax-case head ()
    ((name . _) (and (identifier? #'name) (names-variable? #'name))
     (reject form #'name "~a is a variable, where a class's name must stand.  \
An overload has no local instances; override it with parameterize-instances, \
from (predicate-classes override)" #'name))
    (_ (let ((class (parse-head form head)))
         (check-syntax (not (class-late? class)) form head "class ~a has \
#:binding late, so its operations are ordinary procedures and see no local \
instances; use parameterize-instances, from (predicate-classes override), or \
define-instance, or drop that option" (car (syntax->list head)))
         (class-variable class)))))

(define (local-instance declaration scope joins?)
  (define requires (declaration-requires declaration))
  (define (make methods)
    (let ((start (list scope (declaration-class declaration)
                       (declaration-site declaration)))
          (parts (append (map local-predicate-expression
                              (declaration-predicates declaration))
                         methods)))
      ;; The last two are faster, but may return one instance many times.
      (cond ((or joins? (pair? requires) (> (length parts) 7))
             #`((abi %local-instance/list) #,@start ((abi list) #,@requires)
                ((abi list) #,@parts)))
            ((= (length parts) 2) #`((abi %local-instance-2) #,@start #,@parts))
            (else #`((abi %local-instance) #,@start #,@parts)))))
  (let ((layer (cond ((declaration-builder declaration)
                      => (lambda (build)
                           #`((abi %local-table) #,scope
                              #,(build declaration #f))))
                     (else (lone-instance declaration make)))))
    (if joins? #`((abi %join-below) #,layer) layer)))

(define (expand-let-instance form)
  "Expand FORM, a use of `let-instance'."
  (define (nest earlier body . clauses)
    (syntax-case clauses ()
      (() body)
      ((clause more ...)
       (let* ((class (syntax-case #'clause ()
                       ((head . _) (lexical-class form #'head))
                       (_ #f)))
              (declaration (parse-declaration
                            form (if (syntax-source #'clause) #'clause form)
                            #'clause))
              (joins? (member class earlier free-identifier=?)))
         (layer-region
          class (lambda (scope) (local-instance declaration scope joins?))
          (with-own-names declaration
                          (apply deferred
                                 (lambda forms
                                   (apply nest (cons class earlier) forms))
                                 body #'(more ...))))))))
  (syntax-case form ()
    ((_ (clause ...) first rest ...)
     (apply nest '() #'(let () first rest ...) #'(clause ...)))
    (_ (reject form #f "expected (let-instance (((Class predicate ...) \
method ...) ...) body ...)"))))

(define (expand-with-instance form)
  "Expand FORM, a use of `with-instance'."
  (define (asked predicate)
    (if (identifier? predicate)
        (local-predicate-expression predicate)
        #`(with-fluids (((abi asking?) #t)) #,predicate)))
  (define (nest body . heads)
    (if (null? heads)
        body
        (let* ((class (lexical-class form (car heads)))
               (predicates (cdr (syntax->list (car heads)))))
          (layer-region class
                        (lambda (scope)
                          #`((abi instance-for-types) #,scope #,class
                             #,(site-expression form predicates)
                             #,@(map asked predicates)))
                        (apply deferred nest body (cdr heads))))))
  (syntax-case form ()
    ((_ (head ...) first rest ...)
     (apply nest #'(let () first rest ...) #'(head ...)))
    (_ (reject form #f "expected (with-instance ((Class predicate ...) ...) \
body ...)"))))

;;; The forms that look like procedures, but must see the place of the call.

(define (of-one-class form usage expand)
  (call-or-value form
                 (lambda (arguments)
                   (check-syntax (= (length arguments) 1) form #f usage)
                   (expand (car arguments)))
                 (lambda () #`(lambda (class) #,(expand #'class)))))

(define (expand-instance-of form)
  "Expand FORM, a use of `instance-of'."
  (of-one-class form "expected (instance-of Class)"
                (lambda (class)
                  #`((abi class-predicate) #,(current-scope) #,class))))

(define (expand-let-instance-in-force? form)
  "Expand FORM, a use of `let-instance-in-force?'."
  (let ((scope (current-scope)))
    (of-one-class form "expected (let-instance-in-force? Class)"
                  (lambda (class)
                    (and scope
                         #`(and #,scope
                                ((abi %scope-local?) #,scope #,class)))))))

(define (expand-instance-of? form)
  "Expand FORM, a use of `instance-of?'."
  (syntax-case form ()
    ((_ class value ...)
     #`((abi class-member?) #,(current-scope) class value ...))
    (_ (identifier? form)
       #`(lambda (class . values)
           ((abi apply) (abi class-member?) #,(current-scope) class values)))
    (_ (reject form #f "expected (instance-of? Class value ...)"))))

(define (expand-remove-instance! form)
  "Expand FORM, a use of `remove-instance!'."
  (syntax-case form ()
    ((_ class predicate ... keyword option)
     (memq (syntax->datum #'keyword) (feature-keywords 'removal))
     (feature-option 'removal form `((,(syntax->datum #'keyword) . ,#'option))
                     #'(class predicate ...)))
    ((_ class predicate ...)
     #`((abi remove-declared-instance!)
        class #,(site-expression form #'(predicate ...))
        #,@(map predicate-expression #'(predicate ...))))
    (_ (identifier? form)
       #'(lambda (class . predicates)
           ((abi apply) (abi remove-declared-instance!) class #f predicates)))
    (_ (reject form #f "expected (remove-instance! Class predicate ...)"))))
