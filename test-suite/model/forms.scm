;;; Random programs as Scheme, spelt in each of several ways.

(define-module (test-suite model forms)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:use-module (test-suite model program)
  #:export (program->forms))

(define naming (make-parameter 'apart))
(define writing (make-parameter 'written))
(define top-level? (make-parameter #t))

;;; Names.

(define (numbered prefix number)
  (symbol-append prefix '- (string->symbol (number->string number))))

(define (names entity)
  (if (eq? 'reused (naming))
      (reused-names entity)
      (map (cut numbered <> (entity-label entity))
           (match (entity-kind entity)
             ('class '(Class operation sibling))
             (kind (list kind))))))

(define (name entity) (first (names entity)))
(define (operation class index) (list-ref (names class) (1+ index)))

(define (predicate-name predicate)
  (match predicate
    (('private label . _) (numbered 'private? label))
    (name name)))

;;; Macros that make definitions.

(define (relay-forms Private inner helper through function label predicate)
  `((define-class (,Private a) (,inner a))
    (define-instance (,Private ,predicate) ((,inner x) (list ,label)))
    (define-qualified (,helper x) (,Private) (cons ,label (,inner x)))
    (define/overload (,through (x ,predicate)) (cons ,label (,helper x)))
    (define/overload (,through x) (list ,label (instance-of? ,Private x)))
    (define-qualified (,function x fuel) () (,through x))))

(define macros
  '((define-syntax-rule (a-class head part ...) (define-class head part ...))
    (define-syntax-rule (an-instance head part ...)
      (define-instance head part ...))
    (define-syntax-rule (some-instances class clause ...)
      (define-instances class clause ...))
    (define-syntax-rule (some-specialisations name clause ...)
      (define/overloads name clause ...))
    (define-syntax-rule (a-function head classes body)
      (define-qualified head classes body))
    (define-syntax-rule (an-open-function head classes body)
      (define-open-qualified head classes body))
    (define-syntax-rule (an-overload name part ...)
      (declare-overload name part ...))
    (define-syntax-rule (a-specialisation head body)
      (define/overload head body))))

;; Guile may give the same variable to each `private?', so they are only used
;; by a declaration, which takes the value at once.
(define private-macros
  `((define-syntax-rule (a-private-instance class accepted part ...)
      (begin (define (private? x) (member x accepted))
             (define-instance (class private?) part ...)))
    (define-syntax-rule (a-private-specialisation (name x . more) accepted body)
      (begin (define (private? x) (member x accepted))
             (define/overload (name (x private?) . more) body)))
    (define-syntax-rule (a-relay function label predicate)
      (begin ,@(relay-forms 'Private 'inner 'helper 'through
                            'function 'label 'predicate)))))

(define (by-shared-macro form)
  (match (and (not (eq? 'written (writing)))
              (assq (car form) '((define-class a-class)
                                 (define-instance an-instance)
                                 (define-instances some-instances)
                                 (define/overloads some-specialisations)
                                 (define-qualified a-function)
                                 (define-open-qualified an-open-function)
                                 (declare-overload an-overload)
                                 (define/overload a-specialisation))))
    (#f form)
    ((_ macro) (cons macro (cdr form)))))

(define (by-own-macro form defined number)
  ;; The macro introduces every identifier but those that FORM defines.
  (let ((use (cons (numbered 'definition number) defined)))
    `((define-syntax-rule ,use ,form) ,use)))

;;; Definitions.

(define (variables count) (take '(x y) count))

(define (class-parts class default)
  (let ((variables (variables (class-arity class))))
    `((,(name class) ,@variables)
      ,@(match (class-super class)
          (#f '())
          (super `(#:extends ((,(name super) ,@variables)))))
      ,@(if (class-ranked? class) '(#:overlap most-specific) '())
      ,@(if (class-late? class) '(#:binding late) '())
      (,(operation class 0) ,@variables _)
      ((,(operation class 1) ,@variables _)
       (lambda (,@variables fuel) ,(method-body default class-next))))))

(define (class-next values) `(next-instance ,@values fuel))

(define (method-body method next . shown)
  (match method
    ((label body) `(spend fuel ,label ,@shown ,(->form body next)))))

(define (instance-parts instance)
  (match instance
    ((class predicates requires . methods)
     `((,(name class) ,@(map predicate-name predicates))
       ,@(if (null? requires) '() `(#:requires ,(map name requires)))
       ,@(map (lambda (method index)
                `((,(operation class index) ,@(variables (class-arity class))
                   fuel)
                  ,(method-body method class-next)))
              methods (iota (length methods)))))))

(define (with-fuel arguments) (cons* (car arguments) 'fuel (cdr arguments)))

(define (specialisation-parts specialisation)
  (match specialisation
    ((overload predicates tail method)
     (match (match tail
              ('none '(() '()))
              ('rest '(more more))
              (('rest predicate) `((#:rest (more ,predicate)) more))
              ('optional '((#:optional o) (if o (list o) '())))
              ('key '((#:key k) (if k (list #:k k) '()))))
       ((parameters more)
        `((,(name overload)
           ,@(with-fuel (map (lambda (variable predicate)
                               (list variable (predicate-name predicate)))
                             (variables (length predicates)) predicates))
           . ,parameters)
          ,(method-body method
                        (lambda (values)
                          (if (eq? tail 'none)
                              `(next-instance ,@(with-fuel values))
                              `(apply next-instance ,@(with-fuel values)
                                      ,more)))
                        more)))))))

(define (definition statement)
  ;; Return the form, or #f if it needs none.
  (match statement
    (('class class default) `(define-class ,@(class-parts class default)))
    (('declare instance) `(define-instance ,@(instance-parts instance)))
    (('function function open? classes body)
     `(,(if open? 'define-open-qualified 'define-qualified)
       (,(name function) x fuel) ,(map name classes)
       ,(method-body (list (entity-label function) body) #f)))
    (('overload overload)
     (match (overload-start overload)
       ('undeclared #f)
       ('declared `(declare-overload ,(name overload)))
       ('fallback
        `(declare-overload ,(name overload) #:fallback
                           ;; For the others, `vector' may be this overload.
                           ,(if (equal? '(vector) (reused-names overload))
                                'vector
                                '(lambda all (list->vector all)))))))
    (('specialise specialisation)
     `(define/overload ,@(specialisation-parts specialisation)))
    (('together . statements)
     (match (map definition statements)
       (((_ (name . heads) . tails) ...)
        `(,(if (declares? statement) 'define-instances 'define/overloads)
          ,(first name) ,@(map cons heads tails)))))))

;;; Expressions.

(define (call-form call)
  (match call
    (('call class index values) `(,(operation class index) ,@values fuel))
    (('apply entity values) `(,(name entity) ,@(with-fuel values)))))

(define (->form expression next)
  ;; NEXT makes a call of next-instance from its values.
  (define here (cut ->form <> next))
  (match expression
    (((or 'call 'apply) . _) `(try ,(call-form expression)))
    (('next values) `(try ,(next values)))
    (('member class values) `(instance-of? ,(name class) ,@values))
    (('same entity)
     (let ((name (last (names entity)))) `(eq? ,name ,name)))
    (('let instances . body)
     `(let-instance ,(map instance-parts instances)
        (in-order ,@(map here body))))
    (('with class predicates body)
     `(try (with-instance ((,(name class) ,@predicates)) ,(here body))))
    (('let-class class default . body)
     `(let-class (,(class-parts class default)) (in-order ,@(map here body))))
    (('body . statements)
     (receive (runs definitions)
         (partition (lambda (statement) (eq? 'run (car statement))) statements)
       `(let ()
          ,@(map by-shared-macro (filter-map definition definitions))
          (in-order ,@(map here (map second runs))))))
    (('both . expressions) `(in-order ,@(map here expressions)))
    (('delay later first)
     `(let ((thunk (lambda () ,(here later))))
        (in-order ,(here first) (thunk))))
    (('capture call first)
     (match (call-form call)
       ((operator . operands)
        `(let ((procedure ,operator))
           (in-order ,(here first) (try (procedure ,@operands)))))))
    ((? declares?)
     `(let () ,(by-shared-macro (definition expression)) 'declared))
    (('perform change) `(,(name change)))
    (('remove class predicates) `(remove-instance! ,(name class) ,@predicates))
    (('subtype . pair) `(begin (declare-subtype! ,@pair) 'declared))))

;;; The top level.

(define (private-forms form label accepted)
  (match (cons (writing) form)
    (('private 'define-instance (class _) . parts)
     `((a-private-instance ,class (list ,@accepted) ,@parts)))
    (('private 'define/overload (name (x _) . more) body)
     `((a-private-specialisation (,name ,x . ,more) (list ,@accepted) ,body)))
    (_ `((define (,(numbered 'private? label) x) (member x (list ,@accepted)))
         ,(by-shared-macro form)))))

(define (top-level-forms statement number)
  (match statement
    (('run expression) `((note! ,(->form expression #f))))
    (('ahead _ statement) (top-level-forms statement number))
    (('change change statement)
     (let ((form (by-shared-macro (definition statement))))
       `((define (,(name change))
           ,@(cond ((declares? statement) (list form))
                   ((top-level?) `((primitive-eval ',form)))
                   (else '()))
           'changed))))
    (('relay function predicate)
     (let ((label (entity-label function)))
       (if (eq? 'private (writing))
           `((a-relay ,(name function) ,label ,predicate))
           (map by-shared-macro
                (apply relay-forms
                       `(,@(map (cut numbered <> label)
                                '(Private inner helper through))
                         ,(name function) ,label ,predicate))))))
    (((or 'declare 'specialise) (_ (('private label . accepted)) . _))
     (private-forms (definition statement) label accepted))
    (_
     (let ((form (definition statement)))
       (cond ((not form) '())
             ((or (eq? 'written (writing)) (even? number))
              (list (by-shared-macro form)))
             (else
              (by-own-macro form
                            (match statement
                              ((? declares?) '())
                              ((or ('specialise (overload . _))
                                   ('together (_ (overload . _)) . _))
                               (names overload))
                              ((_ entity . _) (names entity)))
                            number)))))))

(define (program->forms program names style in-body?)
  "Return the forms of PROGRAM, for the top level or else for use IN-BODY?.
NAMES is apart or reused.  STYLE is written, macros, or private for macros that
also introduce predicates, classes and helpers of their own."
  (parameterize ((naming names) (writing style) (top-level? (not in-body?)))
    `(,@(if (eq? style 'written) '() macros)
      ,@(if (eq? style 'private) private-macros '())
      (define fuel 3)
      ,@(append-map top-level-forms program (iota (length program))))))
