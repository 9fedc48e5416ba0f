;;; The model: what a random program means.
;;;
;;; This is section 6 of the paper: each class has a variable that holds a list,
;;; a call searches the list, and a method is passed the lists of the classes
;;; that qualify it.  It shares no code with the library.

(define-module (test-suite model meaning)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-9)
  #:use-module (srfi srfi-9 gnu)
  #:use-module (srfi srfi-26)
  #:use-module (test-suite model program)
  #:use-module (test-suite model types)
  #:export (run-model))

;;; The state of a run.

(define top-level? (make-parameter #t))
(define all-classes (make-parameter '()))
(define declared-subtypes (make-parameter '()))
(define clock (make-parameter 0))

(define (push! parameter item) (parameter (cons item (parameter))))
(define (now) (clock (1+ (clock))) (clock))

;; Each evaluation of a class's definition makes one.  Its variable holds a
;; list of layers, which are lists of instances, newest first.
(define-record-type <class>
  (make-class entity super variable)
  class?
  (entity class-entity)
  (super super-of)
  (variable class-variable)
  (default class-default set-class-default!)) ;the method and its place

;; An instance or a specialisation.
(define-record-type <candidate>
  (make-candidate form place age local?)
  candidate?
  (form candidate-form)
  (place candidate-place)
  (age candidate-age)
  (local? candidate-local?))

(define (candidate-predicates candidate) (second (candidate-form candidate)))

(define-immutable-record-type <place>
  (make-place bindings scope fuel next)
  place?
  (bindings bindings set-bindings)      ;from entities to their values
  (scope scope set-scope)               ;from classes to local variables
  (fuel fuel set-fuel)
  ;; next-instance: a procedure of values, the fuel, and the local instances
  ;; that its method has entered.
  (next next set-next))

(define (lookup place entity) (assq-ref (bindings place) entity))

(define (bind place entity value)
  (set-bindings place (acons entity value (bindings place))))

;;; Scopes.

(define (variable-in scope class)
  (or (assq-ref scope class) (class-variable class)))

(define (layers scope class) (variable-ref (variable-in scope class)))

(define (with-layers scope class layers)
  (acons class (make-variable layers) scope))

(define (with-supers class)
  (if class (cons class (with-supers (super-of class))) '()))

(define (qualify place caller classes)
  ;; PLACE, with the instances of CLASSES that are in the scope CALLER.
  (set-scope place
             (fold (lambda (class scope)
                     (acons class (variable-in caller class) scope))
                   (scope place) (append-map with-supers classes))))

(define (snapshot scope)
  (fold (lambda (class then) (with-layers then class (layers scope class)))
        '() (all-classes)))

(define (enter place class layers)
  ;; next-instance sees local instances too, on top of its caller's.
  (let* ((scope (with-layers (scope place) class layers))
         (outer (next place)))
    (set-next (set-scope place scope)
              (and outer
                   (lambda (values fuel local)
                     (outer values fuel (append local (list (car scope)))))))))

(define (spend place fuel label expression . shown)
  (if (zero? fuel)
      label
      `(,label ,@shown ,(evaluate expression (set-fuel place (1- fuel))))))

;;; Classes.

(define (ranked? class) (class-ranked? (class-entity class)))

(define (all-below? predicates others)
  (every (cut below? <> <> (declared-subtypes)) predicates others))

(define (instance-below? instance other)
  (all-below? (candidate-predicates instance) (candidate-predicates other)))

(define (best beats? matches)
  (or (find (lambda (one) (every (cut beats? one <>) (delq one matches)))
            matches)
      'ambiguous-dispatch))

(define (declared-for? predicates instance)
  (equal? predicates (candidate-predicates instance)))

(define (add instance layers)
  (cons (cons instance
              (remove (cut declared-for? (candidate-predicates instance) <>)
                      (car layers)))
        (cdr layers)))

(define (matching instances values)
  (filter (lambda (instance)
            (every accepts? (candidate-predicates instance) values))
          instances))

(define (lifted instances)
  ;; What `with-instance' puts on top: a local instance brings what it hides.
  (match instances
    (((? candidate-local? first) . more) (cons first (lifted more)))
    ((first . _) (list first))
    (() '())))

(define (choose class layers values)
  (match (find pair? (map (cut matching <> values) layers))
    (#f 'no-instance)
    (matches (if (ranked? class)
                 (best instance-below? matches)
                 (car matches)))))

(define (layers-after class instance layers)
  ;; One that is gone was a top-level instance.
  (match (or (find-tail (cut memq instance <>) layers) (last-pair layers))
    ((layer . below)
     (cons (remove (lambda (other)
                     (if (ranked? class)
                         (instance-below? other instance)
                         (>= (candidate-age other) (candidate-age instance))))
                   layer)
           below))))

(define (invoke class operation candidates values caller fuel)
  (match (choose class candidates values)
    ((? symbol? error) error)
    (instance
     (define (next-instance values fuel local)
       (let ((caller (append local caller)))
         (invoke class operation
                 (layers-after class instance (layers caller class))
                 values caller fuel)))
     (define (run method place classes)
       (spend (set-next (qualify place caller classes) next-instance)
              fuel (first method) (second method)))
     (match (candidate-form instance)
       ((_ _ requires . methods)
        (let ((place (candidate-place instance)))
          (if (< operation (length methods))
              (run (list-ref methods operation) place
                   (cons class (map (cut lookup place <>) requires)))
              (match (class-default class)
                ((method . place) (run method place (list class)))))))))))

(define (ensure-class place entity)
  ;; It is already bound if this is a top-level form, evaluated again.
  (if (lookup place entity)
      place
      (let ((class (make-class entity (lookup place (class-super entity))
                               (make-variable '(())))))
        (push! all-classes class)
        (bind place entity class))))

(define (define-class place entity default)
  (let ((place (ensure-class place entity)))
    (set-class-default! (lookup place entity) (cons default place))
    place))

(define (declare! place form)
  (let ((variable (variable-in (scope place) (lookup place (first form)))))
    (variable-set! variable (add (make-candidate form place (now)
                                                 (pair? (cdr (variable-ref
                                                              variable))))
                                 (variable-ref variable)))))

(define (enter-instances place forms)
  (let loop ((forms forms) (place place) (seen '()))
    (match forms
      (() place)
      ((form . more)
       (let* ((class (lookup place (first form)))
              (instance (make-candidate form place (now) #t))
              (below (layers (scope place) class)))
         (loop more
               (enter place class (if (and (ranked? class) (memq class seen))
                                      (add instance below)
                                      (cons (list instance) below)))
               (cons class seen)))))))

;;; Overloads.  Each is a variable that holds its specialisations.

(define (types-for specialisation count)
  ;; Its predicate for each of COUNT values, or #f if it does not take so many.
  (match (signature (candidate-form specialisation))
    ((required tail)
     (let ((more (- count (length required))))
       (and (<= 0 more (match tail ('none 0) ('optional 1) (_ more)))
            (append required
                    (make-list more (match tail
                                      (('rest predicate) predicate)
                                      (_ 'anything?)))))))))

(define (at-least-as-good? count one other)
  (define (fixed? candidate) (eq? 'none (third (candidate-form candidate))))
  (let ((ours (types-for one count)) (theirs (types-for other count)))
    (and (all-below? ours theirs)
         (or (not (all-below? theirs ours))
             (fixed? one)
             (not (fixed? other))))))

(define (call-overload entity variable values fuel after)
  (define as-good? (cut at-least-as-good? (length values) <> <>))
  (define (beats? one other)
    (and (as-good? one other) (not (as-good? other one))))
  (define (eligible? candidate)
    (let ((types (types-for candidate (length values))))
      (and types (every accepts? types values)
           (not (and after (as-good? candidate after))))))
  (match (match (filter eligible? (variable-ref variable))
           (() 'no-instance)
           (matches (best beats? matches)))
    ('no-instance
     (if (eq? 'fallback (overload-start entity))
         (apply vector (car values) fuel (cdr values))
         'no-instance))
    ((? symbol? error) error)
    (chosen
     (match (candidate-form chosen)
       ((_ required tail (label body))
        (let ((more (drop values (length required))))
          (define (next-instance values fuel _)
            (call-overload entity variable (append values more) fuel chosen))
          (match (cons tail more)
            (('key . (not (or () (#:k _)))) 'bad-keywords)
            (_ (spend (set-next (candidate-place chosen) next-instance)
                      fuel label body more)))))))))

(define (specialise! place form)
  (let ((variable (lookup place (first form))))
    (variable-set! variable
                   (cons (make-candidate form place (now) #f)
                         (remove (lambda (old)
                                   (equal? (signature form)
                                           (signature (candidate-form old))))
                                 (variable-ref variable))))))

;;; Functions.  Each is a procedure of values, the caller's scope and the fuel.

(define (make-function place entity open? qualifiers body)
  (define (function values caller fuel)
    (spend (bind (qualify place caller (map (cut lookup place <>) qualifiers))
                 entity
                 (if open?
                     function
                     (lambda (values _ fuel) (function values caller fuel))))
           fuel (entity-label entity) body))
  function)

(define (make-relay entity predicate)
  (lambda (values caller fuel)
    (let ((label (entity-label entity)))
      (if (accepts? predicate (car values))
          (list label label label)
          (list label #f)))))

;;; Programs.

(define (call form place caller)
  (match form
    (('call entity operation values)
     (let ((class (lookup place entity))
           (caller (if (class-late? entity) '() caller)))
       (invoke class operation (layers caller class) values caller
               (fuel place))))
    (('apply entity values)
     (if (eq? 'overload (entity-kind entity))
         (call-overload entity (lookup place entity) values (fuel place) #f)
         ((lookup place entity) values caller (fuel place))))))

(define (evaluate expression place)
  (define (in-order expressions place)
    (map-in-order (cut evaluate <> place) expressions))
  (define (visible class) (layers (scope place) class))
  (match expression
    (((or 'call 'apply) . _) (call expression place (scope place)))
    (('next values) ((next place) values (fuel place) '()))
    (('member entity values)
     (every (lambda (class)
              (pair? (matching (concatenate (visible class)) values)))
            (with-supers (lookup place entity))))
    (('same _) #t)
    (('let instances . body) (in-order body (enter-instances place instances)))
    (('with entity predicates body)
     (let ((class (lookup place entity)))
       (match (lifted (filter (cut declared-for? predicates <>)
                              (concatenate (visible class))))
         (() 'no-instance)
         (instances
          (evaluate body (enter place class
                                (append (map list instances)
                                        (map (cut lset-difference eq? <>
                                                  instances)
                                             (visible class)))))))))
    (('let-class entity default . body)
     (in-order body (define-class place entity default)))
    (('body . statements) (cdr (execute-all statements place)))
    (('both . expressions) (in-order expressions place))
    (('delay later first) (in-order (list first later) place))
    (('capture form first)
     (let* ((then (snapshot (scope place)))
            (result (evaluate first place)))
       (list result (call form place then))))
    ((? declares?) (execute expression place) 'declared)
    (('perform change) ((lookup place change)) 'changed)
    (('remove entity predicates)
     (let* ((variable (class-variable (lookup place entity)))
            (old (car (variable-ref variable)))
            (new (remove (cut declared-for? predicates <>) old)))
       (variable-set! variable (list new))
       (< (length new) (length old))))
    (('subtype . pair) (push! declared-subtypes pair) 'declared)))

(define (execute statement place)
  ;; Return the place after it.
  (match statement
    (('class entity default) (define-class place entity default))
    (('declare instance) (declare! place instance) place)
    (('function entity . parts)
     (bind place entity (apply make-function place entity parts)))
    (('ahead class statement) (execute statement (ensure-class place class)))
    (('relay entity predicate)
     (bind place entity (make-relay entity predicate)))
    (('overload entity)
     (bind place entity (or (lookup place entity) (make-variable '()))))
    (('specialise form) (specialise! place form) place)
    (('together . statements) (fold execute place statements))
    (('change entity statement)
     (bind place entity
           (lambda ()
             ;; The others need `eval', which cannot reach into a body.
             (when (or (top-level?) (declares? statement))
               (execute statement place)))))))

(define (execute-all statements place)
  ;; Return the place after them, followed by the results.
  (let loop ((statements statements) (place place) (results '()))
    (match statements
      (() (cons place (reverse results)))
      ((('run expression) . more)
       (loop more place (cons (evaluate expression place) results)))
      ((statement . more) (loop more (execute statement place) results)))))

(define (run-model program runs in-body?)
  "Return the results that PROGRAM should have, if it runs RUNS times in one
module: at its top level, or else IN-BODY?."
  (parameterize ((top-level? (not in-body?))
                 (all-classes '())
                 (declared-subtypes '())
                 (clock 0))
    (let loop ((runs runs) (place (make-place '() '() 3 #f)))
      (if (zero? runs)
          '()
          (match (execute-all program place)
            ((after . results)
             (append results (loop (1- runs) (if in-body? place after)))))))))
