;;; `define-instances'.  Below, IDS is an alist from methods to identifiers.

(define-module (predicate-classes early instances)
  #:use-module (predicate-classes early entry)
  #:use-module (predicate-classes early rows)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel syntax declarations)
  #:use-module (predicate-classes kernel syntax instances)
  #:use-module (predicate-classes kernel syntax operations)
  #:use-module (predicate-classes kernel syntax scopes)
  #:use-module (predicate-classes kernel syntax suspend)
  #:use-module (predicate-classes kernel syntax tools)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:export (expand-define-instances))

(define (takes? code count)
  (or (not (code-clauses code))
      (any (lambda (clause)
             (<= (length (clause-section clause #:required)) count
                 (or (most-arguments (list clause)) count)))
           code)))

(define (method-target declaration index ids method)
  (let* ((operation (method-operation method))
         (variables (operation-variables operation)))
    (and variables
         (not (declaration-builder declaration))
         (takes? (method-code method) (length variables))
         (make-target (assq-ref ids method) operation index
                      (map (lambda (variable)
                             (and variable
                                  (list-ref (declaration-predicates declaration)
                                            variable)))
                           variables)))))

(define (entry-variable entry)
  (operation-variable (entry-operation entry)))

;; The operations of a late class are variables, so the form binds their names.
(define (late-name operation methods)
  (any (lambda (method)
         (and (names-late-operation? (method-id method) operation)
              (method-id method)))
       methods))

(define (entry-name entry methods)
  (or (late-name (entry-operation entry) methods) (entry-id entry)))

(define (bindings-without-entries methods entries)
  (filter-map (lambda (operation)
                (and=> (late-name operation methods)
                       (lambda (id) (list id id))))
              (lset-difference eq?
                               (delete-duplicates (map method-operation methods)
                                                  eq?)
                               (map entry-operation entries))))

(define (entry-binding entry methods)
  (let* ((operation (entry-operation entry))
         (late (operation-procedure operation)))
    (with-syntax (((formals . body)
                   (entry-clause entry (entry-variable entry)
                                 (list (and (not late) #'scope))))
                  (id (datum->syntax #'here (operation-name operation))))
      #`(#,(entry-name entry methods)
         (case-lambda
           (formals #((name . id)) . body)
           #,@(if late #`((arguments ((abi apply) #,late arguments))) '()))))))

(define (entry-finder variables ids outer)
  ;; The transformer of `early-procedure'; OUTER is the one further out.
  (lambda (call)
    (or (and (= (cdr call) (operation-arity (car call)))
             (any (lambda (variable id)
                    (and (free-identifier=? variable
                                            (operation-variable (car call)))
                         ;; The code of a local macro runs before ID exists.
                         (binding-of id 'lexical)
                         id))
                  variables ids))
        (outer call))))

(define (seeing entries expression)
  (let ((lexical (remove (compose operation-procedure entry-operation) entries)))
    #`(syntax-parameterize
          ((early-procedure
            (entry-finder #'#,(map entry-variable lexical)
                          #'#,(map entry-id lexical)
                          '#,(binding-of #'early-procedure 'macro))))
        #,expression)))

(define (merge-procedure declaration entry)
  ;; The snapshot in the flags has just the classes that a method keeps of it.
  (with-syntax (((class ...)
                 (generate-temporaries
                  (qualifier-arguments (cons #f (declaration-requires
                                                 declaration))))))
    #`(lambda (caller lexical class ...)
        (if (and ((abi not) lexical)
                 ((abi eq?) caller #,(flags-snapshot (entry-flags entry))))
            caller
            ((abi %body-scope) caller lexical class ...)))))

(define (method-parts declaration method instance id entries)
  ;; The binding of ID to METHOD, paired with the expression for the table.  The
  ;; compiler does best if the first has just one clause.
  (define operation (method-operation method))
  (define entry
    (find (lambda (entry) (eq? (entry-operation entry) operation)) entries))
  (define for-table id)
  (define (finish-apart code name clauses evaluate)
    (with-syntax (((x ...) (parameter-names (fixed-count code))))
      (set! for-table
            ((finisher operation) code name
             #`(((instances x ...) #((name . #,name)) (#,id instances x ...)))
             #f)))
    #`(case-lambda* #,@clauses))
  (let ((procedure (method-procedure
                    declaration method instance
                    #:finish (if (eqv? (fixed-count (method-code method))
                                       (operation-arity operation))
                                 finish-apart
                                 (finisher operation))
                    #:merge (if entry
                                (merge-procedure declaration entry)
                                #'(abi %body-scope)))))
    (cons #`(#,id #,(seeing entries procedure)) for-table)))

(define (declaration-parts declaration instance ids entries)
  ;; An instance with a builder makes its methods anew for each match.
  (map (lambda (method)
         (method-parts declaration method instance (assq-ref ids method) entries))
       (if (declaration-builder declaration)
           '()
           (declaration-methods declaration))))

(define (entry-effects entry methods)
  (let ((variable (entry-variable entry)))
    (append (entry-offers entry variable #'declared)
            (if (operation-procedure (entry-operation entry))
                #`(((abi note-entry!) #,variable #,(entry-name entry methods)))
                '()))))

(define (several-instances declarations)
  (let* ((indices (iota (length declarations)))
         (methods (append-map declaration-methods declarations))
         (ids (map cons methods (generate-temporaries methods)))
         (entries (make-entries
                   (append-map (lambda (declaration index)
                                 (filter-map
                                  (lambda (method)
                                    (method-target declaration index ids method))
                                  (declaration-methods declaration)))
                               declarations indices)))
         (parts (map (lambda (declaration index)
                       (declaration-parts declaration
                                          #`((abi vector-ref) declared #,index)
                                          ids entries))
                     declarations indices)))
    (define (store declaration index parts)
      #`((abi vector-set!) declared #,index
         #,(if (declaration-builder declaration)
               ((declaration-builder declaration) declaration #t
                (cut seeing entries <>))
               (instance-expression declaration #'(abi make-instance)
                                    (map cdr parts)))))
    ;; Not `instances', which each method's hidden parameter would capture.
    #`(let ((declared ((abi make-vector) #,(length declarations) #f))
            #,@(map flags-binding entries)
            #,@(bindings-without-entries methods entries))
        (letrec (#,@(map (cut entry-binding <> methods) entries)
                 #,@(map car (concatenate parts)))
          #,@(map store declarations indices parts)
          #,@(append-map (cut entry-effects <> methods) entries)
          ((abi vector->list) declared)))))

(define (expand-define-instances form)
  "Expand FORM, a use of `define-instances'."
  (define (parse class clause)
    (syntax-case clause ()
      (((predicate ...) item ...)
       (parse-declaration form (if (syntax-source clause) clause form)
                          #`((#,class predicate ...) item ...)))
      (_ (reject form clause "expected ((predicate ...) method ...), got ~s"
                 clause))))
  (syntax-case form ()
    ((_ class clause ...)
     (identifier? #'class)
     (let ((declarations (begin (lookup-class form #'class)
                                (map (lambda (clause) (parse #'class clause))
                                     #'(clause ...)))))
       (instance-definition form declarations
                            (several-instances declarations))))
    (_ (reject form #f "expected (define-instances Class ((predicate ...) \
method ...) ...)"))))
