;;; Random programs, and a model that says what they mean.
;;;
;;; The model is section 6 of the paper: each class has a variable that holds a
;;; list, a call searches the list, and a method is passed the lists of the
;;; classes that qualify it.  It shares no code with the library.
;;;
;;; A program has the classes a, b (which extends a), c, and r (ranked).
;;; Each has one operation, of a value and the fuel that ends the recursion.

(define-module (test-suite model)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:use-module ((test-suite harness) #:select (pick))
  #:export (program->forms
            random-program
            run-model))

(define classes '(a b c r))
(define sample-values '(0 1 2.0 2.5 "s"))

;; The name, the test, and all the predicates that it is a subtype of.
(define predicates
  `((anything? ,(const #t))
    (number? ,number? anything?)
    (integer? ,integer? number? anything?)
    (exact-integer? ,exact-integer? integer? number? anything?)
    (just-one ,(cut eqv? <> 1) exact-integer? integer? number? anything?)
    (string? ,string? anything?)
    (small? ,(cut member <> '(0 2.0 "s")) anything?)))

;;; Making programs.

(define (random-program state)
  "Return a list of random top-level statements."
  (define count 0)
  (define functions '())
  (define (one-of . choices) (pick state choices))
  (define (several most make)
    (list-tabulate (1+ (random most state)) (lambda (_) (make))))
  (define (class) (pick state classes))
  (define (predicate) (car (pick state predicates)))
  (define (instance depth)
    (set! count (1+ count))
    (let ((label count))
      (list (class) (predicate) (one-of '() '() (list (class))) label
            (expression depth 'method))))
  (define (statement depth where)
    (if (and (not where) (zero? (random 3 state)))
        `(declare ,(instance (1- depth)))
        (expression (1- depth) where)))
  ;; WHERE is method or function inside one, else #f.
  (define (expression depth where)
    (let ((value (pick state sample-values)))
      (match (if (positive? depth)
                 (one-of 'call 'let 'let 'with 'both 'delay 'capture)
                 (one-of 'call 'call 'next 'function 'member))
        ('next (if (eq? where 'method) `(next ,value) `(call ,(class) ,value)))
        ('function (if (null? functions)
                       `(call ,(class) ,value)
                       `(function ,(pick state functions) ,value)))
        ('member `(member ,(class) ,value))
        ('call `(call ,(class) ,value))
        ('let `(let ,(several 2 (lambda () (instance (- depth 2))))
                 ,@(several 3 (lambda () (statement depth where)))))
        ('with `(with ,(class) ,(predicate) ,(expression (1- depth) where)))
        ('both `(let () ,(expression (1- depth) where)
                  ,(expression (1- depth) where)))
        ('delay `(delay ,(expression (1- depth) where)
                        ,(statement depth where)))
        ('capture `(capture ,(class) ,value ,(statement depth where))))))
  (map-in-order
   (lambda (index)
     (match (one-of 'declare 'declare 'declare 'define 'remove 'run 'run 'run)
       ('declare `(declare ,(instance 1)))
       ('remove `(remove ,(class) ,(predicate)))
       ('run (expression 3 #f))
       ('define
        (let ((name (symbol-append 'f (string->symbol (number->string index)))))
          (set! functions (cons name functions))
          `(define ,name ,(one-of #t #f) ,(several 2 class)
             ,(expression 2 'function))))))
   (iota 24)))

;;; As Scheme.

(define (class-name class) (symbol-append 'Class- class))

(define (instance->form instance)
  (match instance
    ((class predicate requires label body)
     `((,(class-name class) ,predicate) #:requires ,(map class-name requires)
       ((,class x fuel) (spend fuel ,label ,(->form body)))))))

(define (->form expression)
  (match expression
    (((or 'call 'function) name value) `(try (,name ,value fuel)))
    (('next value) `(try (next-instance ,value fuel)))
    (('member class value) `(instance-of? ,(class-name class) ,value))
    (('let instances . body)
     `(let-instance ,(map instance->form instances)
        (in-order ,@(map ->form body))))
    (('with class predicate body)
     `(try (with-instance ((,(class-name class) ,predicate)) ,(->form body))))
    (('delay later first)
     `(let ((thunk (lambda () ,(->form later))))
        (in-order ,(->form first) (thunk))))
    (('capture class value first)
     `(let ((procedure ,class))
        (in-order ,(->form first) (try (procedure ,value fuel)))))
    (('declare instance)
     `(begin (define-instance ,@(instance->form instance)) 'declared))
    (('remove class predicate)
     `(remove-instance! ,(class-name class) ,predicate))))

(define (program->forms program)
  "Return top-level forms whose last value is the list of PROGRAM's results."
  `((use-modules (predicate-classes types))
    (begin
      (define-class (Class-a x) (a x _))
      (define-class (Class-b x) #:extends ((Class-a x)) (b x _))
      (define-class (Class-c x) (c x _))
      (define-class (Class-r x) #:overlap most-specific (r x _))
      (define just-one (one-of 1))
      (define (small? x) (member x '(0 2.0 "s")))
      (define fuel 3)
      (define results '())
      (define (in-order* . thunks)
        (map-in-order (lambda (thunk) (thunk)) thunks))
      (define-syntax-rule (in-order form ...) (in-order* (lambda () form) ...))
      (define-syntax-rule (try form)
        (catch #t (lambda () form) (lambda (key . _) key)))
      (define-syntax-rule (spend fuel label form)
        (if (zero? fuel) label (let ((fuel (1- fuel))) (list label form)))))
    ,@(map (match-lambda
             (('define name open? qualifiers body)
              `(,(if open? 'define-open-qualified 'define-qualified)
                (,name x fuel) ,(map class-name qualifiers)
                (spend fuel ',name ,(->form body))))
             (other `(set! results (cons ,(->form other) results))))
           program)
    (reverse results)))

;;; The model.  An environment is an alist from classes to variables.  Each
;;; holds a list of layers, which are lists of instances, newest first.

(define (with-supers qualifiers)
  (if (memq 'b qualifiers) (cons 'a qualifiers) qualifiers))

(define (qualify caller place qualifiers)
  (map (lambda (class)
         (assq class (if (memq class (with-supers qualifiers)) caller place)))
       classes))

(define (layers env class) (variable-ref (assq-ref env class)))
(define (rebind env class layers) (acons class (make-variable layers) env))

;; An instance is its declaration and the environment there.
(define (instance-predicate instance) (second (car instance)))

(define (accepts? instance value)
  ((second (assq (instance-predicate instance) predicates)) value))

(define (beats? instance other)
  (memq (instance-predicate other)
        (cddr (assq (instance-predicate instance) predicates))))

(define (without predicate layer)
  (remove (lambda (instance) (eq? predicate (instance-predicate instance)))
          layer))

(define (add instance layers)
  (cons (cons instance (without (instance-predicate instance) (car layers)))
        (cdr layers)))

(define (choose class layers value)
  (match (and (pair? layers) (filter (cut accepts? <> value) (car layers)))
    (#f 'no-instance)
    (() (choose class (cdr layers) value))
    (matches
     (if (eq? class 'r)
         (or (find (lambda (one) (every (cut beats? one <>) (delq one matches)))
                   matches)
             'ambiguous-dispatch)
         (car matches)))))

(define (layers-after class instance layers)
  (match (find-tail (cut memq instance <>) layers)
    ((layer . below)
     (cons (if (eq? class 'r)
               (remove (cut beats? <> instance) (delq instance layer))
               (cdr (memq instance layer)))
           below))))

(define (run-model program)
  "Return the list of the results that PROGRAM should have."
  (define top (map (lambda (class) (cons class (make-variable '(())))) classes))
  ;; From a name to a procedure of the caller's environment and the fuel.
  (define functions '())
  (define (spend fuel label run)
    (if (zero? fuel) label (list label (run (1- fuel)))))

  (define (invoke class layers value caller fuel)
    (match (choose class layers value)
      ((and instance ((_ _ requires label body) . place))
       (spend fuel label
              (cut run body (qualify caller place (cons class requires)) <>
                   `((next ,class ,instance ,caller)
                     ,@(or (assq-ref place 'closed) '())))))
      (error error)))

  ;; CONTEXT has what next-instance and closed functions' own names mean here.
  (define (changed context env class)
    (match (assq 'next context)
      (#f context)
      ((_ own instance caller)
       (acons 'next (list own instance (qualify env caller (list class)))
              context))))

  (define (instance-at declaration env context)
    (cons declaration (acons 'closed (alist-delete 'next context) env)))

  (define (run expression env fuel context)
    (define (here expression) (run expression env fuel context))
    (match expression
      (('call class value) (invoke class (layers env class) value env fuel))
      (('function name _)
       ((assq-ref functions name) (or (assq-ref context name) env) fuel))
      (('next value)
       (match (assq-ref context 'next)
         ((class instance caller)
          (invoke class (layers-after class instance (layers caller class))
                  value caller fuel))))
      (('member class value)
       (every (lambda (class)
                (and (any (cut accepts? <> value)
                          (concatenate (layers env class))) #t))
              (with-supers (list class))))
      (('let declarations . body)
       (let bind ((declarations declarations) (env env) (context context)
                  (bound '()))
         (match declarations
           (() (map-in-order (cut run <> env fuel context) body))
           (((and declaration (class . _)) . more)
            (let* ((instance (instance-at declaration env context))
                   (below (layers env class))
                   (env (rebind env class
                                (if (and (eq? class 'r) (memq class bound))
                                    (add instance below)
                                    (cons (list instance) below)))))
              (bind more env (changed context env class)
                    (cons class bound)))))))
      (('with class predicate body)
       (match (find (lambda (instance)
                      (eq? predicate (instance-predicate instance)))
                    (concatenate (layers env class)))
         (#f 'no-instance)
         (instance
          (let ((env (rebind env class (cons (list instance)
                                             (map (cut delq instance <>)
                                                  (layers env class))))))
            (run body env fuel (changed context env class))))))
      (('delay later first) (map-in-order here (list first later)))
      (('capture class value first)
       (let* ((then (fold (lambda (class then)
                            (rebind then class (layers env class)))
                          '() classes))
              (result (here first)))
         (list result (invoke class (layers then class) value then fuel))))
      (('declare (and declaration (class . _)))
       (variable-set! (assq-ref env class)
                      (add (instance-at declaration env context)
                           (layers env class)))
       'declared)
      (('remove class predicate)
       (let* ((old (car (layers top class))) (new (without predicate old)))
         (variable-set! (assq-ref top class) (list new))
         (< (length new) (length old))))))

  (concatenate
   (map-in-order
    (match-lambda
      (('define name open? qualifiers body)
       (set! functions
             (acons name
                    (lambda (caller fuel)
                      (let ((env (qualify caller top qualifiers)))
                        (spend fuel name
                               (cut run body env <>
                                    (if open? '() (acons name env '()))))))
                    functions))
       '())
      (statement (list (run statement top 3 '()))))
    program)))
