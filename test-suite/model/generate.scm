;;; Making random programs.
;;;
;;; An inner definition usually picks an entity to hide.  It takes that one's
;;; names, where names are reused, and nothing in its scope mentions that one.

(define-module (test-suite model generate)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-9)
  #:use-module (srfi srfi-9 gnu)
  #:use-module (srfi srfi-26)
  #:use-module ((test-suite harness) #:select (pick))
  #:use-module (test-suite model program)
  #:use-module (test-suite model types)
  #:export (random-program))

;;; Choices.

(define state (make-parameter #f))
(define full? (make-parameter #f))
(define predicates (make-parameter '()))
(define next-label (make-parameter #f))
(define declarations (make-parameter '())) ;each is (entity predicate ...)

(define (label) ((next-label)))
(define (any-of items) (pick (state) items))
(define (one-of . items) (any-of items))
(define (one-in? count) (zero? (random count (state))))
(define (times count make) (map-in-order (lambda (_) (make)) (iota count)))
(define (several most make) (times (1+ (random most (state))) make))
(define (some-values count) (times count (cut any-of (sample-values))))
(define (some-predicates count) (times count (cut any-of (predicates))))

(define (remember entity predicates)
  (when (every symbol? predicates)
    (declarations (acons entity predicates (declarations)))))

(define (likely-predicates entity count)
  ;; Chance alone would seldom name an instance.
  (match (filter (lambda (declaration) (eq? entity (car declaration)))
                 (declarations))
    (() (some-predicates count))
    (found (if (one-in? 4) (some-predicates count) (cdr (any-of found))))))

(define (values-of predicates)
  (map-in-order (lambda (predicate)
                  (any-of (filter (cut accepts? predicate <>) (sample-values))))
                predicates))

;;; Where a form stands.

(define-immutable-record-type <context>
  (make-context visible declarable level next-arity)
  context?
  (visible visible set-visible)
  ;; The classes that may get instances here.  What that would do to a caller's
  ;; instances is not specified, so a method starts with none.
  (declarable declarable set-declarable)
  (level level set-level)               ;how many inner definitions surround it
  (next-arity next-arity set-next-arity)) ;#f outside methods

(define (of-kind kind context)
  (filter (lambda (entity) (eq? kind (entity-kind entity))) (visible context)))

(define (callable context)
  (remove (lambda (entity) (eq? 'change (entity-kind entity)))
          (visible context)))

(define (lexical-classes context)
  (remove class-late? (of-kind 'class context)))

(define (some-lexical-classes context)
  (match (lexical-classes context)
    (() '())
    (classes (delete-duplicates (several 2 (cut any-of classes)) eq?))))

(define (show entity context)
  (let ((context (set-visible context (cons entity (visible context)))))
    (if (eq? 'class (entity-kind entity))
        (set-declarable context (cons entity (declarable context)))
        context)))

(define (hide entity context)
  (set-declarable (set-visible context (delq entity (visible context)))
                  (delq entity (declarable context))))

(define (inside context next-arity)
  (set-next-arity (set-declarable context '()) next-arity))

;;; Entities.

(define (numbered number . prefixes)
  (map (cut symbol-append <> (string->symbol (number->string number)))
       prefixes))

(define (new-class names context late?)
  (let* ((supers (if late? '() (lexical-classes context)))
         (super (and (pair? supers) (one-in? 3) (any-of supers))))
    (make-entity 'class (label) names
                 `(arity . ,(if super (class-arity super) (one-of 1 1 1 2)))
                 `(ranked? . ,(one-in? 3)) `(super . ,super)
                 `(late? . ,late?))))

(define (new-overload names . starts)
  (make-entity 'overload (label) names
               `(start . ,(if (full?) (any-of starts) 'undeclared))))

(define (inner-entity kind context)
  ;; Return it, and the context without what it hides.
  (let* ((others (callable context))
         (alike (of-kind kind context))
         (hidden (and (pair? others) (not (one-in? 5))
                      (any-of (if (or (null? alike) (one-in? 3))
                                  others
                                  alike))))
         (taken (if hidden (reused-names hidden) '()))
         (names (append (if (and (pair? taken) (one-in? 4))
                            (list (any-of taken))
                            taken)
                        (numbered (level context) 'Inner- 'inner- 'also-)))
         (context (set-level (hide hidden context) (1+ (level context)))))
    (values (match kind
              ('class (new-class (take names 3) context
                                 (and (full?) (one-in? 4))))
              ('function (make-entity kind (label) (take names 1)))
              ('overload (new-overload (take names 1) 'undeclared 'declared)))
            context)))

;;; Definitions.

(define (method depth context next-arity)
  (let ((label (label)))
    (list label (expression depth (inside context next-arity)))))

(define (own-method entity depth context next-arity)
  ;; Only a call of its own class or overload can be bound early.
  (match (method depth context next-arity)
    ((label other)
     (list label (if (one-in? 3) `(both ,other ,(call entity)) other)))))

(define (default class context)
  (match (method 0 context (class-arity class))
    ((label other)
     `(,label (both (call ,class 0 ,(some-values (class-arity class)))
                    ,other)))))

(define* (instance class depth context #:optional
                   (predicates (some-predicates (class-arity class))))
  (remember class predicates)
  `(,class ,predicates
           ,(if (and (one-in? 3) (not (class-late? class)))
                (some-lexical-classes context)
                '())
           ,@(times (one-of 1 1 1 2)
                    (cut own-method class depth context (class-arity class)))))

(define* (specialisation overload depth context #:optional
                         (predicates (some-predicates (one-of 1 1 1 2))))
  (remember overload predicates)
  (list overload predicates
        (cond ((not (one-in? 3)) 'none)
              ((full?) (one-of 'rest 'optional 'key
                               `(rest ,@(some-predicates 1))
                               `(rest ,@(some-predicates 1))))
              (else 'rest))
        (own-method overload depth context (length predicates))))

(define (definition entity depth context)
  ;; CONTEXT already shows ENTITY.
  (match (entity-kind entity)
    ('class `(class ,entity ,(default entity context)))
    ('function
     `(function ,entity ,(one-in? 2) ,(some-lexical-classes context)
                ,(second (method (1+ depth) context #f))))
    ('overload `(overload ,entity))))

(define (addition entity depth context . predicates)
  (if (eq? 'class (entity-kind entity))
      `(declare ,(apply instance entity depth context predicates))
      `(specialise ,(apply specialisation entity depth context predicates))))

(define (additions entity depth context)
  (if (eq? 'function (entity-kind entity))
      '()
      (several 4 (cut addition entity depth context))))

(define (without-repeats statements)
  ;; The same signature twice is a syntax error in a body.
  (delete-duplicates statements
                     (match-lambda*
                       ((('specialise one) ('specialise other))
                        (and (eq? (car one) (car other))
                             (equal? (signature one) (signature other))))
                       (_ #f))))

(define (extended statement)
  ;; The entity that STATEMENT adds to, if it needs no other definition; or #f.
  (match statement
    (((or 'declare 'specialise) (entity ((? symbol?) ...) . _)) entity)
    (_ #f)))

(define (partly-together statements)
  (match statements
    (() '())
    ((one . more)
     (if (and (extended one) (one-in? 2))
         (receive (alike others)
             (span (lambda (next) (eq? (extended one) (extended next))) more)
           `((together ,one ,@alike) ,@(partly-together others)))
         (cons one (partly-together more))))))

(define (arranged statements) (partly-together (without-repeats statements)))

;;; Expressions.

(define (call-with entity values)
  (if (eq? 'class (entity-kind entity))
      `(call ,entity ,(one-of 0 0 1) ,values)
      `(apply ,entity ,values)))

(define (call entity)
  (define (likely count) (values-of (likely-predicates entity count)))
  (call-with entity
             (match (entity-kind entity)
               ('class (likely (class-arity entity)))
               ('function (some-values 1))
               ('overload
                (append (likely 1)
                        (if (and (full?) (one-in? 8))
                            (cons #:k (some-values 1))
                            (some-values (one-of 0 0 0 1 1 2))))))))

(define (some-call context)
  (match (callable context)
    (() '(both))
    (entities (call (any-of entities)))))

(define (with-one items context make)
  (if (null? items) (some-call context) (make (any-of items))))

(define (leaf context)
  (match (one-of 'call 'call 'call 'call 'next 'next 'member 'same)
    ((and 'next (? (lambda (_) (next-arity context))))
     `(next ,(some-values (next-arity context))))
    ('member
     (with-one (of-kind 'class context) context
               (lambda (class)
                 `(member ,class ,(some-values (class-arity class))))))
    ((and 'same (? (lambda (_) (and (full?) (one-in? 2)))))
     (with-one (callable context) context (cut list 'same <>)))
    (_ (some-call context))))

(define (disturbance context)
  ;; Return an expression that changes some answer, and a call that may show it.
  (define changes (of-kind 'change context))
  (define classes (of-kind 'class context))
  (cond ((and (pair? changes) (not (one-in? 3)))
         (let* ((change (any-of changes)) (witness (change-witness change)))
           (list `(perform ,change)
                 (if (memq (second witness) (visible context))
                     witness
                     (some-call context)))))
        ((and (pair? classes) (not (one-in? 3)))
         (let* ((class (any-of classes))
                (predicates (likely-predicates class (class-arity class))))
           (list `(remove ,class ,predicates)
                 (call-with class (values-of predicates)))))
        (else
         (list `(subtype ,@(any-of (unproved-subtypes)))
               (match (some-call context)
                 ((head ... (? pair? values)) `(,@head ,(map (const 0) values)))
                 (other other))))))

(define (declaration-or-expression depth context)
  (if (and (pair? (declarable context)) (one-in? 3))
      (let ((class (any-of (declarable context))))
        (first (arranged (several 2 (cut addition class (1- depth) context)))))
      (expression depth context)))

(define (inner-body depth context)
  (receive (entity outside)
      (inner-entity (one-of 'class 'function 'overload) context)
    (let ((context (show entity outside)))
      `(body ,(definition entity (1- depth) context)
             ,@(arranged (additions entity (1- depth) context))
             (run ,(call entity))
             (run ,(expression depth context))))))

(define (inner-let-class depth context)
  (receive (class outside) (inner-entity 'class context)
    (let ((context (show class outside)))
      `(let-class ,class ,(default class context)
         ,(addition class (1- depth) context)
         ,(if (class-late? class)
              (call class)
              `(let (,(instance class (1- depth) context))
                 (call ,class 1 ,(last (call class)))))
         ,(expression depth context)))))

(define (expression depth context)
  (define (inner) (expression (1- depth) context))
  (define (step) (declaration-or-expression (1- depth) context))
  (define lexical (lexical-classes context))
  (match (if (positive? depth)
             (one-of 'leaf 'leaf 'local 'local 'with 'both 'disturb 'disturb
                     'delay 'capture 'inner)
             'leaf)
    ('leaf (leaf context))
    ('local
     (with-one lexical context
               (lambda (_)
                 `(let ,(several 2 (lambda ()
                                     (instance (any-of lexical) (- depth 2)
                                               context)))
                    ,@(several 2 step)))))
    ('with
     (with-one lexical context
               (lambda (class)
                 `(with ,class ,(likely-predicates class (class-arity class))
                        ,(inner)))))
    ('both `(both ,(inner) ,(inner)))
    ('disturb
     (match (disturbance context)
       ((change witness) `(both ,witness ,change ,witness))))
    ('delay `(delay ,(inner) ,(step)))
    ('capture
     (match (if (one-in? 2)
                (list (step) (some-call context))
                (disturbance context))
       ((first ('both)) first)
       ((first call) `(capture ,call ,first))))
    ('inner (if (= depth 1)
                (leaf context)
                ((one-of inner-body inner-body inner-let-class)
                 (1- depth) context)))))

;;; The top level.

;; These are macros of Guile's, which a definition may take over.
(define macro-names '(unless parameterize let*-values do case when))

(define (top-level-names context)
  (let ((count (length (visible context))))
    (cons (if (< count (length macro-names))
              (list-ref macro-names count)
              (car (numbered count 'Outer-)))
          (numbered count 'outer- 'other-))))

(define (top-level-entity kind context)
  (let ((names (top-level-names context)))
    (match kind
      ((or 'class 'late) (new-class names context (eq? kind 'late)))
      ('overload (new-overload (take names 1) 'undeclared 'declared 'fallback))
      ;; Its fallback is `vector', so it is then written as the name itself.
      ('vector (new-overload '(vector) 'fallback))
      (_ (make-entity kind (label) (take names 1))))))

(define (new-change entity context)
  ;; Return the statement that defines a change of ENTITY.
  (let* ((statement (if (and (eq? 'class (entity-kind entity)) (one-in? 4))
                        (definition entity 1 context)
                        (addition entity 1 context)))
         (witness (match statement
                    (('class . _) `(call ,entity 1 ,(last (call entity))))
                    ((_ (_ predicates . _))
                     (call-with entity (values-of predicates))))))
    `(change ,(make-entity 'change (label) (take (top-level-names context) 1)
                           `(witness . ,witness))
             ,(first (arranged (list statement))))))

(define (with-change entity context)
  ;; The change comes before the methods, so that they can make it.
  (let* ((definition (definition entity 1 context))
         (change (new-change entity context))
         (context (show (second change) context)))
    (values `(,definition ,change ,@(additions entity 1 context)) context)))

(define (private-addition entity context)
  (if (eqv? 2 (class-arity entity))
      (addition entity 1 context)
      (addition entity 1 context `((private ,(label) ,@(some-values 4))))))

(define (top-level-step kind context)
  ;; Return some statements, and the context after them.
  (define (extensible)
    (any-of (append (of-kind 'class context) (of-kind 'overload context))))
  (define (only . statements) (values statements context))
  (match kind
    ((or 'class 'overload 'vector)
     (let ((entity (top-level-entity kind context)))
       (with-change entity (show entity context))))
    ('late
     (let* ((class (top-level-entity kind context))
            (caller (top-level-entity 'function (show class context))))
       (receive (statements context)
           (with-change class (show caller (show class context)))
         (values `((ahead ,class (function ,caller #f () ,(call class)))
                   ,@statements)
                 context))))
    ((or 'function 'relay)
     (let* ((function (top-level-entity 'function context))
            (context (show function context)))
       (values (list (if (eq? kind 'relay)
                         `(relay ,function
                                 ,(any-of (delq 'anything? (predicates))))
                         (definition function 1 context)))
               context)))
    ('change
     (let ((change (new-change (extensible) context)))
       (values (list change) (show (second change) context))))
    ('add (only (addition (extensible) 1 context)))
    ('private
     (let ((entity (extensible)))
       (apply only (times 2 (cut private-addition entity context)))))
    ('run (only `(run ,(expression (one-of 2 3) context))))
    ('inner (only `(run ,((one-of inner-body inner-let-class) 1 context))))
    ('calls (only `(run (both ,@(times 4 (cut some-call context))))))))

(define (top-level-kinds)
  `(class
    ,(if (full?) (one-of 'late 'late 'vector) 'class)
    ,(one-of 'class 'overload 'overload 'function)
    calls
    ,@(times 11 (cut one-of 'add 'add 'private 'function 'relay 'relay 'change
                     'run 'run 'run 'inner 'inner 'calls))
    calls calls))

(define (random-program seed language)
  "Return the program for the number SEED.  If LANGUAGE is full and not basic,
it may also have late classes, `declare-overload', all kinds of parameters, and
operations compared by `eq?'."
  (parameterize ((state (seed->random-state seed))
                 (full? (eq? language 'full))
                 (declarations '())
                 (next-label (let ((count 0))
                               (lambda () (set! count (1+ count)) count))))
    ;; Calls can only be bound early where types alone decide.
    (parameterize ((predicates (cons 'anything? (if (one-in? 2)
                                                    (plain-predicates)
                                                    (all-predicates)))))
      (let loop ((kinds (top-level-kinds))
                 (context (make-context '() '() 0 #f))
                 (program '()))
        (if (null? kinds)
            (arranged program)
            (receive (statements context) (top-level-step (car kinds) context)
              (loop (cdr kinds) context (append program statements))))))))
