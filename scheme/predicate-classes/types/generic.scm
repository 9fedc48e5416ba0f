;;; Type parameters at run time: variables, parametric types, `type-of' and
;;; generic instances.  The core matches them (types/pattern.h).

(define-module (predicate-classes types generic)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel run declare)
  #:use-module (predicate-classes kernel run dispatch)
  #:use-module (predicate-classes kernel run known)
  #:use-module (predicate-classes kernel run site)
  #:use-module (predicate-classes types formers)
  #:use-module (predicate-classes types known)
  #:use-module ((ice-9 threads) #:select (make-mutex with-mutex))
  #:autoload (predicate-classes kernel messages brief) (brief lazy-text refuse)
  #:autoload (predicate-classes kernel messages describe) (predicate-text)
  #:autoload (predicate-classes kernel text) (clip join text)
  #:export (bound-predicate final-methods generic-instance make-generic-instance
            make-parametric-type make-type-variable note-final-methods
            note-parametric-type parametric-definition type-of
            type-variable-transformer unless-taken))

;;; From descriptions back to predicates.

(define (type->predicate type)
  ;; A procedure that is known as the description TYPE.
  (let ((source (%type-source type)))
    (cond ((eq? source #t) anything?)
          ((vector? source)
           (apply (type-former 'any-of)
                  (map type->predicate (vector->list source))))
          ((pair? source)
           ((type-former 'pair-of) (type->predicate (car source))
            (type->predicate (cdr source))))
          ((struct-vtable? source)
           (make-type-predicate (type-test type) type
                                (lazy-text (lambda () (predicate-text source)))))
          (else source))))

;; An entry lasts as long as someone can compare its predicate with another.
(define predicates-of-vtables (make-doubly-weak-hash-table))
(define predicates-lock (make-mutex))

(define (vtable-predicate vtable)
  (define (known) (hashq-ref predicates-of-vtables vtable))
  (or (known)
      (let ((new (type->predicate (%describe-predicate vtable 'type-of))))
        (call-with-blocked-asyncs
         (lambda ()
           (with-mutex predicates-lock
             (or (known)
                 (begin (hashq-set! predicates-of-vtables vtable new) new))))))))

(define (type-of value)
  "Return the predicate of VALUE's type, which is `eq?' for values of one type.
It is that of a record's type or a GOOPS object's class.  Else it is the first
of exact-integer?, real?, number?, boolean?, list? and Guile's other known
predicates that accepts VALUE, or one for its SMOB type, or else anything?."
  (let ((source (%value-type value)))
    (cond ((struct-vtable? source) (vtable-predicate source))
          ((eq? source #t) anything?)
          (else source))))

;;; Types.

(define (bound-predicate bound)
  "Return BOUND, which may also be a record type or a class, as a procedure."
  (if (procedure? bound)
      bound
      (type->predicate (%describe-predicate bound 'for-all))))

(define (wrapper predicate who describe form)
  ;; A type that accepts what PREDICATE does.  DESCRIBE gets its test.
  (let* ((type (%describe-predicate predicate who))
         (test (type-test type)))
    (make-type-predicate test (describe test type) form
                         (walker-of predicate type))))

(define (make-type-variable name number bound)
  "Return the type variable that prints as NAME, and is the NUMBERth that its
declaration mentions."
  (wrapper bound 'for-all
           (lambda (test type) (%variable-type number test type))
           name))

(define (argument-text argument)
  (cond ((or (procedure? argument) (struct-vtable? argument))
         (predicate-text argument))
        ((or (symbol? argument) (pair? argument) (null? argument))
         (string-append "'" (brief argument)))
        (else (brief argument))))

(define definitions (make-weak-key-hash-table))

(define (parametric-definition previous name written)
  "Return what stands for the definition of the parametric type NAME as the string
WRITTEN.  If the procedure PREVIOUS was defined so too, it is the same one, and
so a reload keeps the instances of other modules."
  (let ((old (hashq-ref definitions previous))
        (new (cons name written)))
    ;; The names in it may have new meanings.
    (when old (%forget!))
    (if (equal? old new) old new)))

(define (note-parametric-type definition procedure)
  "Note that PROCEDURE makes the types of DEFINITION, and return it."
  (hashq-set! definitions procedure definition)
  procedure)

;; How many parametric types are being made, each for the one before.
(define nesting (make-fluid 0))

(define (unchanging? argument)
  (or (exact-integer? argument) (symbol? argument)
      (if (struct? argument)
          (or (eq? (struct-vtable argument) %predicate-vtable)
              (struct-vtable? argument))
          (procedure? argument))))

(define (make-parametric-type definition arguments make-body)
  "Return the type that the thunk MAKE-BODY gives for ARGUMENTS.  DEFINITION is
a result of `parametric-definition'."
  ;; Only what is asked for may be old: a declaration must see a new record type.
  (if (and (fluid-ref asking?) (and-map unchanging? arguments))
      (or (%recall definition arguments)
          (%remember! definition arguments
                      (new-parametric-type definition arguments make-body)))
      (new-parametric-type definition arguments make-body)))

(define (new-parametric-type definition arguments make-body)
  (define (form)
    (clip (text "(~a)" (join (cons (car definition) (map argument-text arguments))
                             " "))
          200))
  (when (= (fluid-ref nesting) 1000)    ;TYPE_DEPTH_LIMIT in the core
    (refuse 'out-of-range (car definition)
            "making ~A needs that type again, without end; use recursive-type \
in its definition" (form)))
  (wrapper (with-fluids ((nesting (1+ (fluid-ref nesting)))) (make-body))
           (car definition)
           (lambda (test body) (%parametric-type definition arguments test body))
           (lazy-text form)))

;;; Instances.

(define (generic-instance who class site top-level? requires predicates
                          make-methods)
  "Like `make-generic-instance', with errors from WHO."
  (define numbers (iota (length (site-variables site))))
  (define (methods self bindings)
    (apply make-methods self
           (map (lambda (number)
                  (and=> (assq-ref bindings number) type->predicate))
                numbers)))
  (let* ((self (make-undefined-variable))
         (instance (%make-instance class
                                   (if top-level?
                                       (site-in-current-module site)
                                       site)
                                   requires
                                   (append predicates (methods self '()))
                                   who methods)))
    (variable-set! self instance)
    instance))

(define (make-generic-instance class site top-level? requires predicates
                               make-methods)
  "Return an instance of CLASS whose PREDICATES mention type variables.
MAKE-METHODS returns the list of its methods.  It gets a variable that will hold
their instance, and for each type variable what that was matched with, or #f."
  (generic-instance (if top-level? 'define-instance 'let-instance) class site
                    top-level? requires predicates make-methods))

;; From a generic instance to the names of its methods that never go on.
(define final-methods (make-object-property))

(define (note-final-methods instance names)
  "Note that the methods NAMES of INSTANCE have no `next-instance'.  Return it."
  (set! (final-methods instance) names)
  instance)

(define (unless-taken operation chosen others method)
  "Return what `next-instance' calls in place of METHOD of the generic instance
CHOSEN.  That stays visible under the OTHERS, which `with-instance' has matched
from it; where one of those accepts the call, it has had its turn."
  (lambda (scope . arguments)
    (if (or-map (lambda (other) (accepts-all? operation other arguments)) others)
        (apply call-next-instance operation scope chosen arguments)
        (apply method scope arguments))))

(define (type-variable-transformer expression)
  "Return the macro for a type variable in a body, where EXPRESSION gives its
predicate.  So a body that does not use the variable pays nothing for it."
  (define transformer
    (make-variable-transformer
     (lambda (form)
       (syntax-case form (set!)
         ((set! id _)
          (syntax-violation 'set! "a type variable cannot be assigned" form #'id))
         ((_ . arguments) #`(#,expression . arguments))
         (_ expression)))))
  (set! (transformer-info transformer) 'type-variable)
  transformer)
