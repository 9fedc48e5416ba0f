;;; The option #:for-all.  Among a declaration's types, a variable is a type
;;; that the core can match.  In its bodies it is a macro for a predicate.

(define-module (predicate-classes types for-all)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel syntax predicates)
  #:use-module (predicate-classes kernel syntax tools)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-9)
  #:use-module (srfi srfi-26)
  #:export (generic-expression identifiers-in parse-variables pattern-expression
            variable-bounds variable-fields whole-variable with-argument-types))

(define-record-type <type-variable>
  (make-type-variable id bound bound-id matched-id)
  type-variable?
  (id variable-id)
  (bound variable-bound)                ;as written, or #f
  (bound-id variable-bound-id)          ;holds its predicate,
  (matched-id variable-matched-id))     ;and that of the match, or #f

(define (identifiers-in form)
  "Return the identifiers in FORM that are not quoted, from left to right."
  (let walk ((form form) (later '()))
    (syntax-case form (quote)
      ((quote _) later)
      ((first . rest) (walk #'first (walk #'rest later)))
      (_ (if (identifier? form) (cons form later) later)))))

(define (variable-named id variables)
  (find (lambda (variable) (bound-identifier=? id (variable-id variable)))
        variables))

(define (parse-variable form item)
  (with-syntax (((bound-id matched-id) (generate-temporaries '(bound matched))))
    (syntax-case item ()
      (id (identifier? #'id) (make-type-variable #'id #f #'bound-id #'matched-id))
      ((id bound) (identifier? #'id)
       (make-type-variable #'id #'bound #'bound-id #'matched-id))
      (_ (reject form item "a type variable is name or (name bound), not ~s"
                 item)))))

(define (parse-variables form option predicates)
  "Return the variables in OPTION, the value of #:for-all in FORM or #f, in the
order in which PREDICATES first mention them."
  (let* ((items (check-syntax (if option (syntax->list option) '()) form option
                              "expected #:for-all (variable ...)"))
         (variables (map (lambda (item) (parse-variable form item)) items)))
    (define (mentioned forms)
      (filter-map (lambda (id) (variable-named id variables))
                  (identifiers-in forms)))
    (define used
      (if (null? variables) '() (delete-duplicates (mentioned predicates) eq?)))
    (check-distinct form (map variable-id variables) "type variable")
    (for-each (lambda (variable)
                (check-syntax (memq variable used) form (variable-id variable)
                              "no type mentions the type variable ~a"
                              (variable-id variable)))
              variables)
    used))

(define (variable-bounds variables)
  "Return a pair for each of VARIABLES: its identifier, and its bound or #f."
  (map (lambda (variable)
         (cons (variable-id variable) (variable-bound variable)))
       variables))

(define (variable-fields variables)
  "Return the arguments of `site-expression' for a declaration with VARIABLES."
  (define (name-of id declaration)
    ;; A variable's name does not matter: it goes by its number and its bound.
    (let ((variable (variable-named id variables)))
      (if variable
          (and=> (comparable-text (variable-bound variable) declaration)
                 (lambda (bound)
                   (vector (list-index (cut eq? variable <>) variables) bound)))
          (top-level-name id declaration))))
  (list #:text (cut comparable-text <> <> name-of)
        #:variables (map (lambda (variable)
                           (syntax-text (if (variable-bound variable)
                                            (list (variable-id variable)
                                                  (variable-bound variable))
                                            (variable-id variable))))
                         variables)))

(define (whole-variable predicate variables)
  "Return the one of VARIABLES that is all of the form PREDICATE, or #f."
  (and (identifier? predicate) (variable-named predicate variables)))

;;; The types.

(define (bound-expression variable variables)
  (define (refuse form)
    (reject form #f "the bound of ~a mentions a type variable; write that type \
in the signature instead" (variable-id variable)))
  (if (variable-bound variable)
      #`(let-syntax #,(map (lambda (other) #`(#,(variable-id other) '#,refuse))
                           variables)
          #,(deferred predicate-expression (variable-bound variable)))
      #'(abi %anything-type)))

(define (with-bounds variables expression)
  #`(let #,(map (lambda (variable)
                  #`(#,(variable-bound-id variable)
                     ((abi bound-predicate)
                      #,(bound-expression variable variables))))
                variables)
      #,expression))

(define (type-list variables predicates)
  #`(let #,(map (lambda (variable number)
                  #`(#,(variable-id variable)
                     ((abi make-type-variable)
                      #,(syntax-text (variable-id variable)) #,number
                      #,(variable-bound-id variable))))
                variables (iota (length variables)))
      ((abi list) #,@(map (lambda (predicate)
                            (if predicate
                                (deferred predicate-expression predicate)
                                #'(abi %anything-type)))
                          predicates))))

(define (pattern-expression variables predicates)
  "Return an expression for the list of PREDICATES, which mention VARIABLES."
  (with-bounds variables (type-list variables predicates)))

;;; The bodies.

(define (variable-macro variable otherwise)
  #`(#,(variable-id variable)
     ((abi type-variable-transformer)
      (syntax (or #,(variable-matched-id variable) #,otherwise)))))

(define (generic-expression head variables predicates make-methods)
  "Return a call that starts with the forms HEAD, and ends with the last two
arguments of `make-generic-instance'.  MAKE-METHODS gets an expression for the
instance, and returns one for each method."
  (with-bounds
   variables
   #`(#,@head
      #,(type-list variables predicates)
      (lambda (self #,@(map variable-matched-id variables))
        (let-syntax #,(map (lambda (variable)
                             (variable-macro variable
                                             (variable-bound-id variable)))
                           variables)
          ((abi list) #,@(make-methods #'((abi variable-ref) self))))))))

(define* (with-argument-types arguments parameters body #:optional rest)
  "Return the forms BODY, in which variables that were not matched have the types
of their arguments.  ARGUMENTS has pairs of a variable or #f, and the identifier
of an argument; REST is such a pair for a list of arguments.  The identifiers
PARAMETERS hide variables."
  (define (is-hidden? variable)
    (any (lambda (id) (bound-identifier=? id (variable-id variable)))
         parameters))
  (let* ((firsts (delete-duplicates
                  (filter (lambda (pair)
                            (and pair (car pair) (not (is-hidden? (car pair)))))
                          (append arguments (list rest)))
                  (lambda (a b) (eq? (car a) (car b)))))
         (spelt (if (null? firsts) '() (syntax->datum (identifiers-in body))))
         ;; The body may assign to its parameters.  A name with a space draws no
         ;; warning where it is unused.
         (copies (map (lambda (_) (datum->syntax #'here (gensym "% argument ")))
                      firsts)))
    (define (type pair argument)
      (if (eq? pair rest)
          #`(if ((abi pair?) #,argument)
                ((abi type-of) ((abi car) #,argument))
                #,(variable-bound-id (car pair)))
          #`((abi type-of) #,argument)))
    ;; A type may take a walk to find, so only a body that spells its variable
    ;; finds it on entry.  A macro that makes the name up finds it at each use.
    (define (on-entry? pair)
      (memq (syntax->datum (variable-id (car pair))) spelt))
    (define (binding pair copy)
      (list copy (if (on-entry? pair)
                     #`(or #,(variable-matched-id (car pair))
                           #,(type pair (cdr pair)))
                     (cdr pair))))
    (define (macro pair copy)
      (variable-macro (car pair) (if (on-entry? pair) copy (type pair copy))))
    (if (null? firsts)
        body
        (list #`(let #,(map binding firsts copies)
                  (let-syntax #,(map macro firsts copies)
                    (let () #,@body)))))))
