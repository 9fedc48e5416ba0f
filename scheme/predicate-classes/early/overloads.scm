;;; `define/overloads'.

(define-module (predicate-classes early overloads)
  #:use-module (predicate-classes early entry)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel syntax suspend)
  #:use-module (predicate-classes kernel syntax tools)
  #:use-module (predicate-classes overload specialisation)
  #:use-module (predicate-classes overload syntax)
  #:use-module (srfi srfi-1)
  #:export (expand-define/overloads))

(define (uses-setter? name forms)
  (define (name? id) (and (identifier? id) (bound-identifier=? id name)))
  (syntax-case forms (set! setter)
    ((set! (id . _) _) (name? #'id) #t)
    ((setter id) (name? #'id) #t)
    ((first . rest)
     (or (uses-setter? name #'first) (uses-setter? name #'rest)))
    (_ #f)))

(define (several-specialisations specialisations overload top-level?)
  (let* ((name (specialisation-name (car specialisations)))
         (indices (iota (length specialisations)))
         (ids (generate-temporaries specialisations))
         ;; An entry is a plain procedure, so that calls of it can be direct.
         (needs-setter? (uses-setter? name
                                      (map (compose clause-body
                                                    specialisation-clause)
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
                      specialisation #`((abi vector-ref) instances #,index)))))
    ;; As in separate forms, NAME is the overload from the second one on.
    (define (store specialisation id index)
      #`(let #,(if (zero? index) '() #`((#,name whole)))
          ((abi vector-set!) instances #,index
           #,(if (generic? specialisation)
                 (generic-specialisation specialisation #'whole top-level?
                                         (lambda (method)
                                           #`(let ((#,name entry)) #,method)))
                 (plain-specialisation specialisation #'whole top-level? id)))))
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

(define (expand-define/overloads form)
  "Expand FORM, a use of `define/overloads'."
  (define (parse name clause)
    (syntax-case clause ()
      ((parameters first rest ...)
       (parse-specialisation form (if (syntax-source clause) clause form) name
                             #'parameters #'(first rest ...)))
      (_ (reject form clause "expected ((parameter ...) body ...), got ~s"
                 clause))))
  (syntax-case form ()
    ((_ name clause ...)
     (identifier? #'name)
     (let ((all (map (lambda (clause) (parse #'name clause)) #'(clause ...))))
       (expand-addition form #'name all
                        (lambda (overload top-level?)
                          (several-specialisations all overload top-level?)))))
    (_ (reject form #f "expected (define/overloads name ((parameter ...) \
body ...) ...)"))))
