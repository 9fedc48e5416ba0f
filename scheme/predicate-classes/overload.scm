;;; Overloaded functions.  The most specific specialisation is called, whatever
;;; the order of definition.

(define-module (predicate-classes overload)
  #:use-module (predicate-classes internal abi)
  #:use-module (predicate-classes internal run errors)
  #:use-module (predicate-classes internal syntax region)
  #:use-module ((predicate-classes internal run types) #:select (anything?))
  #:use-module ((predicate-classes internal run overload) #:select (overload?))
  #:use-module (predicate-classes internal syntax predicate)
  #:use-module (predicate-classes internal syntax suspend)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (predicate-classes internal report text)
  #:use-module (srfi srfi-9)
  #:export (define/overload
            resolve-overload)
  #:re-export (overload?
               next-instance

               dispatch-error?
               no-instance-error?
               ambiguous-dispatch-error?
               dispatch-error-operation
               dispatch-error-arguments
               dispatch-error-candidates))

;;; Parsing.

(define-record-type <specialisation>
  (make-specialisation form name variables predicates rest body)
  specialisation?
  (form specialisation-form)
  (name specialisation-name)
  (variables specialisation-variables)
  (predicates specialisation-predicates) ;#f where there is none
  (rest specialisation-rest)            ;an identifier, or #f
  (body specialisation-body))

(define (parse-specialisation form name parameters body)
  (let loop ((parameters parameters) (variables '()) (predicates '()))
    (define (done rest)
      (check-distinct form (reverse (if rest (cons rest variables) variables))
                      "parameter")
      (make-specialisation form name (reverse variables) (reverse predicates)
                           rest body))
    (syntax-case parameters ()
      (() (done #f))
      (rest (identifier? #'rest) (done #'rest))
      ((variable . more)
       (identifier? #'variable)
       (loop #'more (cons #'variable variables) (cons #f predicates)))
      (((variable predicate) . more)
       (identifier? #'variable)
       (loop #'more (cons #'variable variables) (cons #'predicate predicates)))
      ((other . _)
       (reject form #'other "a parameter is variable or (variable predicate), \
not ~s" #'other))
      (other (reject form #'other "~s is no name for a rest argument"
                     #'other)))))

(define (written-predicates specialisation)
  (map (lambda (predicate) (or predicate #'anything?))
       (specialisation-predicates specialisation)))

;;; Adding a specialisation.

(define (specialisation-procedure specialisation instance metadata body)
  (let ((name (clip (text "~a@~a"
                          (syntax->datum (specialisation-name specialisation))
                          (join (map syntax-text
                                     (written-predicates specialisation))
                                "/"))
                    80)))
    #`(lambda (#,@(specialisation-variables specialisation)
               . #,(or (specialisation-rest specialisation) #'()))
        #,@metadata
        #((name . #,(datum->syntax #'here (string->symbol name))))
        #,(specialisation-region instance body))))

(define (addition specialisation overload top-level?)
  (define (expand metadata body)
    (let ((instance #'#{% instance}#)
          (documentation (or-map (lambda (datum) (and (string? datum) datum))
                                 (syntax->datum metadata))))
      #`(let ((overload #,overload))
          (letrec ((#,instance
                    ((abi make-specialisation)
                     overload
                     #,(site-expression (specialisation-form specialisation)
                                        (written-predicates specialisation)
                                        #:methods '(call)
                                        #:rest? (and (specialisation-rest
                                                      specialisation)
                                                     #t)
                                        #:documentation documentation
                                        #:comparable? top-level?)
                     #,top-level?
                     #,@(map (lambda (predicate)
                               (if predicate
                                   (predicate-expression predicate)
                                   #'(abi %anything-type)))
                             (specialisation-predicates specialisation))
                     #,(specialisation-procedure specialisation instance
                                                 metadata body))))
            ((abi add-specialisation!) overload #,instance))
          overload)))
  (call-with-values
      (lambda () (split-metadata (specialisation-body specialisation)))
    expand))

;;; At top level.
;;;
;;; The first form of a file defines the name, so that the compiler knows it; a
;;; second definition would draw a warning.  Every form finds the overload when
;;; it runs, so it does no harm to take a form for the first that is not.

;; For each module, an alist from the name of an overload to the source of its
;; latest form.
(define latest-sources (make-weak-key-hash-table))

;; The variables that will hold overloads once their modules are loaded.
(define overload-variables (make-weak-key-hash-table))

(define (top-level-variable id)
  (let ((binding (binding-of id 'global)))
    (and binding
         (module-variable (resolve-module (cdr binding)) (car binding)))))

(define (holds-overload? variable)
  (if (variable-bound? variable)
      (overload? (variable-ref variable))
      (hashq-ref overload-variables variable)))

(define (note-definition! id source)
  (let ((module (current-module))
        (name (global-name id)))
    (hashq-set! latest-sources module
                (assq-set! (hashq-ref latest-sources module '()) name source))
    ;; A new variable would hide an imported one even if this form fails.
    (when (or (module-local-variable module name)
              (not (module-variable module name)))
      (hashq-set! overload-variables (module-ensure-local-variable! module name)
                  #t))))

(define (defined-in-this-reading? id source)
  ;; Each reading of a file has its own string for the file's name.
  (let ((earlier (assq-ref (hashq-ref latest-sources (current-module) '())
                           (global-name id))))
    (and earlier source
         (string? (assq-ref source 'filename))
         (eq? (assq-ref earlier 'filename) (assq-ref source 'filename))
         (<= (assq-ref earlier 'line) (assq-ref source 'line)))))

(define (own-addition specialisation)
  ;; Later, when a name that a macro introduced has got its real one.
  (deferred (lambda ()
           (let ((name (specialisation-name specialisation)))
             (addition specialisation
                       #`((abi top-level-overload)
                          #,(constant (global-name name)) '#,name)
                       #t)))))

(define (publication name)
  ;; At -O3 a private definition makes no variable for later forms to find.
  #`((abi define!) #,(constant (global-name name)) #,name))

(define (expand-at-top-level specialisation)
  (let* ((name (specialisation-name specialisation))
         (source (syntax-source (specialisation-form specialisation)))
         (variable (top-level-variable name))
         (own? (and (not (introduced? name))
                    (eq? variable (module-local-variable (current-module)
                                                         (global-name name))))))
    (if (and variable (not own?) (holds-overload? variable))
        #`(begin #,(addition specialisation name #t) (if #f #f))
        #`(begin
            #,(if (and (not (introduced? name))
                       (defined-in-this-reading? name source))
                  #`((abi define!) '#,name #,(own-addition specialisation))
                  #`(begin
                      (define-apart #,(apart-tag name) define #,name
                        #,(own-addition specialisation))
                      #,(deferred (lambda () (publication name)))))
            #,(deferred (lambda ()
                       (note-definition! name source)
                       #'(if #f #f)))))))

;;; In a body.
;;;
;;; The first form also defines a hidden macro, by which later ones find the
;;; signatures so far.

(define (body-marker id)
  (let ((signatures (list id)))
    (lambda (form) signatures)))

(define (same-syntax? a b)
  (syntax-case (list a b) ()
    (((a . more-a) (b . more-b))
     (and (same-syntax? #'a #'b) (same-syntax? #'more-a #'more-b)))
    ((a b) (and (identifier? #'a) (identifier? #'b))
     (free-identifier=? #'a #'b))
    (_ (equal? (syntax->datum a) (syntax->datum b)))))

(define (add-in-body specialisation marker)
  (let ((signature (cons (and (specialisation-rest specialisation) #t)
                         (written-predicates specialisation)))
        (name (specialisation-name specialisation)))
    (when (or-map (lambda (other) (same-syntax? signature other)) (cdr marker))
      (reject (specialisation-form specialisation) name
              "this body already defines ~a for ~a" name
              (syntax-text (cdr signature))))
    (set-cdr! marker (cons signature (cdr marker)))
    #`(begin #,(addition specialisation name #f) (if #f #f))))

(define (expand-in-body specialisation)
  (let* ((name (specialisation-name specialisation))
         (marker-id (hidden-identifier name 'overload))
         (marker (lambda () (and=> (binding-of marker-id 'macro)
                                   (lambda (transformer) (transformer #f)))))
         (add (lambda () (add-in-body specialisation (marker))))
         (start (lambda ()
                  #`(begin
                      (define #,name ((abi make-overload) '#,name))
                      (define-syntax #,marker-id (body-marker (syntax #,name)))
                      #,(deferred add)))))
    (if (marker)
        (if-same-body (car (marker)) add start)
        (start))))

(define-syntax define/overload
  (lambda (form)
    "(define/overload (name parameter ... [. rest]) [docstring] body ...)

Add a specialisation to the procedure NAME, which the first use defines.  A
parameter is a variable or (variable predicate).  A call takes the matching
specialisation that is a subtype of every other match at every position.  A
first use in an inner body starts a new procedure."
    (syntax-case form ()
      ((_ (name . parameters) first rest ...)
       (identifier? #'name)
       (let ((specialisation (parse-specialisation form #'name #'parameters
                                                   #'(first rest ...))))
         (if-top-level (lambda () (expand-at-top-level specialisation))
                       (lambda () (expand-in-body specialisation)))))
      (_ (reject form #f "expected (define/overload (name parameter ...) \
body ...)")))))

(define-syntax resolve-overload
  (lambda (form)
    "(resolve-overload overload predicate ...)

Return the specialisation that is best for arguments which are only known to be
of these types, as a bare procedure.  Raise an error as a call would."
    (syntax-case form ()
      ((_ overload predicate ...)
       #`((abi resolve-overload) overload
          #,@(map predicate-expression #'(predicate ...))))
      (_ (identifier? form) #'(abi resolve-overload))
      (_ (reject form #f
                 "expected (resolve-overload overload predicate ...)")))))
