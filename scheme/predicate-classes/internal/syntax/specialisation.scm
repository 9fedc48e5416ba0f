;;; The specialisations of an overload, as expressions.

(define-module (predicate-classes internal syntax specialisation)
  #:use-module (predicate-classes internal report text)
  #:use-module (predicate-classes internal syntax entry)
  #:use-module (predicate-classes internal syntax for-all)
  #:use-module (predicate-classes internal syntax overload-form)
  #:use-module (predicate-classes internal syntax predicate)
  #:use-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal syntax suspend)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-11)
  #:export (lone-specialisation
            several-specialisations
            written-predicates))

(define (written-predicates specialisation)
  "Return the predicates of SPECIALISATION, with `anything?' for those left out."
  (map (lambda (predicate) (or predicate #'anything?))
       (specialisation-predicates specialisation)))

(define (generic? specialisation)
  (pair? (specialisation-variables specialisation)))

(define (type-binder specialisation)
  ;; Gives type variables the types of their arguments, in a list of forms.  A
  ;; default cannot see the rest argument.
  (let* ((ids (formals-identifiers (specialisation-formals specialisation) #t))
         (required (length (car (specialisation-parameters specialisation))))
         (variables (map (lambda (predicate)
                           (whole-variable predicate
                                           (specialisation-variables
                                            specialisation)))
                         (specialisation-predicates specialisation))))
    (lambda (body rest?)
      (with-argument-types (map cons (take variables required) ids) ids body
                           (and rest? (> (length variables) required)
                                (cons (last variables) (last ids)))))))

(define (specialisation-procedure specialisation witness instance)
  (let-values (((metadata body)
                (split-metadata (specialisation-body specialisation))))
    (let ((name (text "~a@~a"
                      (syntax->datum (specialisation-name specialisation))
                      (join (map syntax-text
                                 (written-predicates specialisation))
                            "/")))
          (with-types (type-binder specialisation)))
      #`(lambda* #,(map-defaults (lambda (default)
                                   (car (with-types (list default) #f)))
                                 (specialisation-formals specialisation))
          #,@metadata
          #((name . #,(datum->syntax #'here (string->symbol (clip name 80)))))
          #,(specialisation-region witness instance (with-types body #t))))))

(define (specialisation-site specialisation top-level?)
  (let-values (((metadata body)
                (split-metadata (specialisation-body specialisation))))
    (site-expression (specialisation-form specialisation)
                     (written-predicates specialisation)
                     #:methods '(call)
                     #:rest (specialisation-rest specialisation)
                     #:documentation (find string? (syntax->datum metadata))
                     #:parameters (specialisation-parameters specialisation)
                     #:variables (variable-bounds
                                  (specialisation-variables specialisation))
                     #:comparable? top-level?)))

(define (instance-maker specialisation overload top-level? procedure)
  #`((abi make-specialisation) #,overload
     #,(specialisation-site specialisation top-level?) #,top-level?
     #,@(map (lambda (predicate)
               (if predicate
                   (predicate-expression predicate)
                   #'(abi %anything-type)))
             (specialisation-predicates specialisation))
     #,procedure))

(define* (generic-maker specialisation overload top-level?
                        #:optional (bindings '()))
  (generic-expression
   #`((abi make-generic-specialisation) #,overload
      #,(specialisation-site specialisation top-level?) #,top-level?)
   (specialisation-variables specialisation)
   (specialisation-predicates specialisation)
   (lambda (instance)
     (list #`(let ((#{% witness}# #f) #,@bindings)
               #,(specialisation-procedure specialisation #'#{% witness}#
                                           instance))))))

(define (lone-specialisation specialisations overload top-level?)
  "Return an expression for the list of the instance of the only one of
SPECIALISATIONS.  OVERLOAD is an identifier."
  (let ((instance #'#{% instance}#)
        (specialisation (car specialisations)))
    #`(letrec ((#,instance
                #,(if (generic? specialisation)
                      (generic-maker specialisation overload top-level?)
                      (instance-maker specialisation overload top-level?
                                      (specialisation-procedure
                                       specialisation instance instance)))))
        ((abi list) #,instance))))

(define (uses-setter? name forms)
  (define (name? id) (and (identifier? id) (bound-identifier=? id name)))
  (syntax-case forms (set! setter)
    ((set! (id . _) _) (name? #'id) #t)
    ((setter id) (name? #'id) #t)
    ((first . rest)
     (or (uses-setter? name #'first) (uses-setter? name #'rest)))
    (_ #f)))

(define (several-specialisations specialisations overload top-level?)
  "Like `lone-specialisation', for any number, which call each other early."
  (let* ((name (specialisation-name (car specialisations)))
         (indices (iota (length specialisations)))
         (ids (generate-temporaries specialisations))
         ;; An entry is a plain procedure, so that calls of it can be direct.
         (needs-setter? (uses-setter? name (map specialisation-body
                                                specialisations)))
         (entries (make-entries
                   (filter-map (lambda (specialisation id index)
                                 (and (not needs-setter?)
                                      (not (specialisation-rest specialisation))
                                      (not (generic? specialisation))
                                      (make-target id #f index
                                                   (specialisation-predicates
                                                    specialisation))))
                               specialisations ids indices))))
    (define (binding specialisation id index)
      (and (not (generic? specialisation))
           #`(#,id #,(specialisation-procedure
                      specialisation #'instances
                      #`((abi vector-ref) instances #,index)))))
    ;; As in separate forms, NAME is the overload from the second one on.
    (define (store specialisation id index)
      #`(let #,(if (zero? index) '() #`((#,name whole)))
          ((abi vector-set!) instances #,index
           #,(if (generic? specialisation)
                 (generic-maker specialisation #'whole top-level?
                                (list #`(#,name entry)))
                 (instance-maker specialisation #'whole top-level? id)))))
    (define bindings (filter-map binding specialisations ids indices))
    (define methods (map (lambda (form) (car (syntax->list form))) bindings))
    (define early
      #`(case-lambda
          #,@(map (lambda (entry) (entry-clause entry #'operation '())) entries)
          (arguments ((abi apply) whole arguments))))
    #`(let ((whole #,overload)
            (operation ((abi overload-operation) #,overload 'define/overloads))
            (instances ((abi make-vector) #,(length specialisations) #f))
            #,@(map flags-binding entries))
        ((abi call-with-values)
         (lambda ()
           (letrec ((#,name #,(if needs-setter? #'whole early)) #,@bindings)
             ((abi values) #,name #,@methods)))
         (lambda (entry #,@methods)
           #,@(map store specialisations ids indices)
           #,@(append-map (lambda (entry)
                            (entry-offers entry #'operation #'instances))
                          entries)
           ((abi note-entry!) operation entry)
           ((abi vector->list) instances))))))
