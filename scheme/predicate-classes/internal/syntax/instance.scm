;;; `define-instance' and `define-instances'.

(define-module (predicate-classes internal syntax instance)
  #:use-module (predicate-classes internal syntax call)
  #:use-module (predicate-classes internal syntax entry)
  #:use-module (predicate-classes internal syntax info)
  #:use-module (predicate-classes internal syntax instance-form)
  #:use-module (predicate-classes internal syntax meaning)
  #:use-module (predicate-classes internal syntax method)
  #:use-module (predicate-classes internal syntax names)
  #:use-module (predicate-classes internal syntax place)
  #:use-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal syntax rows)
  #:use-module (predicate-classes internal syntax suspend)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:export (expand-define-instance
            expand-define-instances))

;;; Several instances.  IDS is an alist from each method to its identifier.

(define (method-target declaration index ids method)
  (let* ((operation (method-operation method))
         (variables (operation-info-variables operation)))
    (and variables
         (not (generic? declaration))
         (takes? (method-expression method) (length variables))
         (make-target (assq-ref ids method) operation index
                      (map (lambda (variable)
                             (and variable
                                  (list-ref (declaration-predicates declaration)
                                            variable)))
                           variables)))))

(define (entry-variable entry)
  (operation-info-variable (entry-operation entry)))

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
         (late (operation-info-procedure operation)))
    (with-syntax (((formals . body)
                   (entry-clause entry (entry-variable entry)
                                 (list (and (not late) #'scope))))
                  (id (datum->syntax #'here (operation-info-name operation))))
      #`(#,(entry-name entry methods)
         (case-lambda
           (formals #((name . id)) . body)
           #,@(if late #`((arguments ((abi apply) #,late arguments))) '()))))))

(define (seeing entries expression)
  (let ((lexical (remove (compose operation-info-procedure entry-operation)
                         entries)))
    (with-entries (map entry-variable lexical) (map entry-id lexical)
                  expression)))

(define (method-parts declaration instance ids entries)
  ;; For each method, its binding paired with the expression for the table.  A
  ;; generic instance makes its methods anew for each match, so it has none.
  (map (lambda (method)
         (define id (assq-ref ids method))
         (define snapshot
           (and=> (find (lambda (entry)
                          (eq? (entry-operation entry)
                               (method-operation method)))
                        entries)
                  (compose flags-snapshot entry-flags)))
         (define-values (inner outer)
           (suspended-method (lambda arguments
                               (apply suspend-apart id arguments))
                             declaration method instance snapshot))
         (cons #`(#,id #,(seeing entries (with-own-names declaration inner)))
               outer))
       (if (generic? declaration) '() (declaration-methods declaration))))

(define (entry-effects entry methods)
  (let ((variable (entry-variable entry)))
    (append (entry-offers entry variable #'declared)
            (if (operation-info-procedure (entry-operation entry))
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
                       (method-parts declaration
                                     #`((abi vector-ref) declared #,index)
                                     ids entries))
                     declarations indices)))
    (define (store declaration index parts)
      #`((abi vector-set!) declared #,index
         #,(if (generic? declaration)
               (generic-instance declaration #t (cut seeing entries <>))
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

;;; The forms.

(define (definition form declarations instances unit)
  (let* ((borrowed (delete-duplicates
                    (if unit (append-map borrowed-names declarations) '())
                    (lambda (a b)
                      (bound-identifier=? (method-id a) (method-id b)))))
         (ids (map method-id borrowed))
         (operations (map method-operation borrowed))
         (names (names-to-undo unit ids))
         (rebindings (map-in-order (lambda (id operation)
                                     (rebind-operation unit id operation form
                                                       (name-tag id form)))
                                   ids operations))
         (mark (and (pair? ids) (reach-operations ids operations)))
         (declare #`((abi declare-instances!) #,(declaration-scope)
                     #,instances)))
    #`(begin
        #,@rebindings
        #,@(cond ((not mark) (list declare))
                 ((top-level-unit? unit)
                  (list (undoable names (as-expression mark declare))))
                 (else #`((define #{% mark}# #,mark) #,declare))))))

(define (expand-define-instance form)
  "Expand FORM, a use of `define-instance'."
  (syntax-case form ()
    ((_ . clause)
     (let ((declaration (parse-declaration form form #'clause)))
       (with-unit (lambda (unit)
                    (definition form (list declaration)
                                #`((abi list) #,(lone-instance declaration #t))
                                unit)))))
    (_ (reject form #f "expected (define-instance (Class predicate ...) \
method ...)"))))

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
       (with-unit (lambda (unit)
                    (definition form declarations
                                (several-instances declarations) unit)))))
    (_ (reject form #f "expected (define-instances Class ((predicate ...) \
method ...) ...)"))))
