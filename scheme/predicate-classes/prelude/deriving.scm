;;; `define-derivation' and `derive-instances'.
;;;
;;; A derivation is a `define-instance' that waits for its type.  It goes into a
;;; table at run time.  But an instance takes its place in the source and its
;;; scope from where it is written, so `derive-instances' also writes out a copy
;;; of any derivation that the expander has seen.

(define-module (predicate-classes prelude deriving)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes prelude derivations)
  #:use-module (predicate-classes prelude layout)
  #:use-module ((predicate-classes types) #:select (all-of))
  #:use-module ((system syntax) #:select (syntax-local-binding))
  #:autoload (predicate-classes kernel syntax names) (name-tag)
  #:export (define-derivation
            derive-instances
            this-layout))

(define-syntax-parameter this-layout
  (lambda (form)
    "In a derivation, the layout that its fields come from."
    (syntax-violation #f "used outside a derivation" form)))

(define (binding id kind)
  (call-with-values (lambda () (syntax-local-binding id))
    (lambda (actual value) (and (eq? actual kind) value))))

;; Expand a `define-instance', with its mistakes reported as those of ORIGINAL.
(define-syntax on-behalf-of
  (lambda (form)
    (syntax-case form ()
      ((_ original instance)
       (syntax-case #'instance ()
         ((keyword head . _)
          (catch 'syntax-error
            (lambda () ((binding #'keyword 'macro) #'instance))
            (lambda (key who message source whole part)
              (throw key 'define-derivation message source
                     (syntax->datum #'original)
                     (and (not (equal? part (syntax->datum #'head)))
                          part))))))))))

(define* (declaration text type #:optional original)
  ;; The procedure that declares the derivation TEXT for TYPE, made from LAYOUT.
  (syntax-case text ()
    (((class fields variable ...) item ...)
     (let* ((instance #`(define-instance (class #,(or type #'type)) item ...))
            (body #`(syntax-parameterize
                        ((this-layout (identifier-syntax layout)))
                      #,(if original
                            #`(on-behalf-of #,original #,instance)
                            instance))))
       #`(lambda (layout fields)
           (let ((variable (derived-type layout)) ...)
             #,(if type
                   body
                   #`(let ((type (derived-type layout))) #,body))))))))

(define (derived-type layout) (layout-type layout))

;;; What the expander has seen.  Each derivation binds a hidden macro, and can
;;; be copied wherever that binding still stands.

;; From the macro's transformer to #(serial identifier module stamp text).
(define seen (make-weak-key-hash-table))

(define serial 0)

(define (derivation-transformer id stamp text)
  (let ((transformer (lambda (form) (syntax-violation #f "not a form" id))))
    (set! serial (1+ serial))
    (hashq-set! seen transformer (vector serial id (current-module) stamp text))
    transformer))

(define-syntax on-expansion
  (lambda (form)
    (syntax-case form ()
      ((_ procedure id expression)
       (begin ((syntax->datum #'procedure) (binding #'id 'macro))
              #'expression)))))

;; At top level, ID is bound before EXPRESSION is expanded, and nothing tells us
;; of a syntax error in that.  So ID stands for its former derivation until the
;; expander, which takes an operator before its operand, has got through.
(define (provisionally id expression)
  (let ((former (hashq-ref seen (binding id 'macro))) (own #f))
    (define (enter transformer)
      (set! own (hashq-ref seen transformer))
      (if (and own former)
          (hashq-set! seen transformer former)
          (hashq-remove! seen transformer)))
    (define (leave transformer)
      (when own (hashq-set! seen transformer own)))
    #`((lambda (left) (on-expansion #,enter #,id #,expression))
       (on-expansion #,leave #,id #f))))

(define (visible-derivation class)
  ;; The stamp and the text of the newest derivation of CLASS, or #f.
  (define (visible transformer entry)
    (apply (lambda (serial id module stamp text)
             (syntax-case text ()
               (((name . _) . _)
                (and (free-identifier=? #'name class)
                     (eq? (binding id 'macro) transformer)
                     ;; A module that was only compiled has no variables yet.
                     (or (eq? module (current-module))
                         (derivation-loaded? stamp))
                     (list serial stamp text)))))
           (vector->list entry)))
  (let ((found (filter identity
                       (map (lambda (pair) (visible (car pair) (cdr pair)))
                            (hash-map->list cons seen)))))
    (and (pair? found)
         (cdar (sort found (lambda (a b) (> (car a) (car b))))))))

;; Copies refer to the private bindings of the derivation's module.  At -O3 the
;; compiler drops those, unless the module exports a macro.
(define (keep-private-bindings!)
  (and=> (module-public-interface (current-module))
         (lambda (interface)
           (module-add! interface '#{% derivation}#
                        (module-variable (resolve-module '(guile)) 'lambda)))))

(define (local-class? id)
  (let* ((transformer (binding id 'macro))
         (variable (and transformer (false-if-exception (transformer id)))))
    (and (identifier? variable) (binding variable 'lexical) #t)))

(define-syntax define-derivation
  (lambda (form)
    "(define-derivation (Class fields [type]) option ... method ...)

Let `derive-instances' give types an instance of Class with these options and
methods.  In them, FIELDS is an alist from the names of the type's fields to
their accessors, and TYPE is the type.  Types that were derived before get the
new methods."
    (syntax-case form ()
      ((_ (class fields type) item ...)
       (and (identifier? #'fields) (identifier? #'type)
            (bound-identifier=? #'fields #'type))
       (syntax-violation 'define-derivation
                         (simple-format #f "repeated variable ~a"
                                        (syntax->datum #'type))
                         form #'type))
      ((_ (class fields type ...) item ...)
       (and (and-map identifier? #'(class fields type ...))
            (<= (length #'(type ...)) 1))
       (let ((text #'((class fields type ...) item ...)))
         (with-syntax ((id (datum->syntax
                            #'class
                            (symbol-append '#{% derivation }#
                                           (syntax->datum #'class))))
                       (stamp (string-hash (object->string (syntax->datum text))
                                           #xfffffff))
                       (declare (declaration text #f form)))
           #`(begin
               (define-syntax id
                 (derivation-transformer (quote-syntax id) stamp
                                         (quote-syntax #,text)))
               (eval-when (compile) (keep-private-bindings!))
               ;; The table would keep a local class for good, and copies do.
               (if #,(not (local-class? #'class))
                   (add-derivation! class stamp
                                    #,(provisionally #'id #'declare)))))))
      (_ (syntax-violation 'define-derivation "expected (define-derivation \
(Class fields [type]) method ...)" form)))))

;;; Deriving.

(define (place form)
  (let ((source (or (syntax-source form) '())))
    (if (assq-ref source 'filename)
        (simple-format #f "~a:~a: " (assq-ref source 'filename)
                       (1+ (assq-ref source 'line)))
        "")))

(define (top-level-name type form)
  (let ((name (and (identifier? type) (binding type 'global))))
    (and name
         ;; Two uses of a macro may share a variable that it introduces.
         (cons (if (eq? (car name) (syntax->datum type))
                   (car name)
                   (name-tag type form))
               ;; The generated name of a script's module starts with a space.
               (and (not (string-prefix? " " (symbol->string (cadr name))))
                    (cdr name))))))

;; An SRFI 9 predicate is a macro; a former of types sees what it tests.
(define (type-expression type)
  (if (and (identifier? type) (binding type 'macro))
      #`(let ((value #,type)) (if (procedure? value) (all-of #,type) value))
      type))

(define (reject form before subform after)
  (syntax-violation 'derive-instances
                    (string-append before
                                   (object->string (syntax->datum subform))
                                   after)
                    form subform))

(define (request form class type)
  (unless (and (identifier? class) (binding class 'macro))
    (reject form "" class " is not a class"))
  (let ((found (visible-derivation class)))
    (when (and (not found) (local-class? class))
      (reject form "cannot derive " class
              "; put a define-derivation before this form"))
    #`(list #,class (let-instance-in-force? #,class)
            #,(and found (car found))
            #,(and found
                   (declaration (cadr found) (and (identifier? type) type))))))

(define (check-fields form fields)
  (let loop ((fields fields) (earlier '()))
    (unless (null? fields)
      (let ((name (syntax->datum (car fields))))
        (unless (symbol? name)
          (reject form "" (car fields) " is no name of a field"))
        (when (memq name earlier)
          (reject form "repeated field " (car fields) ""))
        (loop (cdr fields) (cons name earlier))))))

(define-syntax derive-instances
  (lambda (form)
    "(derive-instances type Class ... [#:fields (field ...)])

Declare instances for a record type, or its predicate, or a GOOPS class.  They
work field by field: on the fields given, in that order, or else on all,
inherited ones included.  Each Class is Eq, Ord, Hash, Show or another that has
a `define-derivation'."
    (define (expand type classes fields)
      #`(derive! #,(place form) #,(type-expression type) '#,type
                 '#,(datum->syntax #'here (top-level-name type form))
                 '#,fields
                 #,@(map (lambda (class) (request form class type)) classes)))
    (syntax-case form ()
      ((_ type class ... #:fields (field ...))
       (begin
         (check-fields form #'(field ...))
         (expand #'type #'(class ...) #'(field ...))))
      ((_ type class ...)
       (not (or-map keyword? (syntax->datum #'(class ...))))
       (expand #'type #'(class ...) #f))
      (_ (syntax-violation 'derive-instances "expected (derive-instances \
type Class ... [#:fields (field ...)])" form)))))
