;;; Random programs with wrappers that only go on.
;;;
;;; A program is Scheme forms, in which (wrapped (head bindings) form) marks a
;;; wrapper, and `define-around' is one too.  Every operation takes the fuel
;;; that ends the recursion.  The shapes of classes:
;;;
;;;   full     `must' has no default.  `as-list' and `as-vector' are a
;;;            #:minimal choice, and each instance keeps them consistent, so
;;;            that it cannot matter which is given.  `derived' has a default.
;;;   partial  `left' and `right' go on by default.
;;;   typed    `make' marks no position, so `with-instance' chooses it.
;;;   overload `call'.

(define-module (test-suite model wrappers)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:use-module (test-suite model seeds)
  #:use-module (test-suite model types)
  #:export (random-wrapped-program
            with-wrappers
            without-wrappers))

;;; Classes.

(define (random-class index earlier)
  (let* ((shape (any-item '(full full full partial typed typed overload)))
         (supers (filter lexical? earlier)))
    `((index . ,index)
      (shape . ,shape)
      (late? . ,(and (memq shape '(full partial)) (chance? 3)))
      (ranked? . ,(chance? 3))
      (super . ,(and (pair? supers) (chance? 2) (any-item supers)))
      ;; Whether instances give `derived'.  If so, wrappers must give it too.
      (overriding? . ,(chance? 2))
      ;; The type that `with-instance' asks for, unless the class is typed.
      (asked . ,(any-item (all-predicates))))))

(define (shape class) (assq-ref class 'shape))
(define (own name class) (numbered name (assq-ref class 'index)))
(define (class-name class) (own 'Class class))
(define (overload? class) (eq? (shape class) 'overload))
(define (typed? class) (eq? (shape class) 'typed))
(define (lexical? class) (not (or (overload? class) (assq-ref class 'late?))))
(define (formals class) (if (typed? class) '(fuel) '(x fuel)))

(define (operations class)
  (assq-ref '((full must as-list as-vector derived) (partial left right)
              (typed make) (overload call))
            (shape class)))

(define (operation-specs class)
  (define (default name convert other)
    `((,(own name class) a _)
      (lambda (x fuel) (step!) (,convert (,(own other class) x fuel)))))
  (case (shape class)
    ((full) `(#:minimal ((,(own 'as-list class)) (,(own 'as-vector class)))
              (,(own 'must class) a _)
              ,(default 'as-list 'vector->list 'as-vector)
              ,(default 'as-vector 'list->vector 'as-list)
              ,(default 'derived 'list (any-item '(must as-list)))))
    ((partial) `(#:partial #t
                 ((,(own 'left class) a _) next-instance)
                 ((,(own 'right class) a _) next-instance)))
    ((typed) `((,(own 'make class) _)))))

(define (class-form class)
  (define (option key . forms) (if (assq-ref class key) forms '()))
  (if (overload? class)
      `(declare-overload ,(own 'call class)
                         ,@(option 'overriding? #:fallback '(const 'fallback)))
      `(define-class (,(class-name class) a)
         ,@(option 'late? #:binding 'late)
         ,@(option 'ranked? #:overlap 'most-specific)
         ,@(match (assq-ref class 'super)
             (#f '())
             (super `(#:extends ((,(class-name super) a)))))
         ,@(operation-specs class))))

;;; Types and values.

(define (variables type)
  (cond ((pair? type) (append-map variables type))
        ((memq type '(t u)) (list type))
        (else '())))

(define (for-all type)
  (if (null? (variables type)) '() `(#:for-all ,(variables type))))

(define (declared-type class)
  (any-item (if (typed? class)
                '(number? string? (list-of number?) (list-of t) (list-of t) t
                  (pair-of t u) (pair-of string? t) (list-of (list-of t)))
                `(anything? number? (list-of t) t ,@(all-predicates)))))

(define (asked-type)
  (any-item '(number? string? symbol? (list-of number?) (list-of string?)
              (list-of (list-of number?)) (pair-of string? number?)
              (pair-of number? (list-of symbol?)))))

(define (value) (any-item (cons ''(1 2) (sample-values))))

;;; Instances.  Each is a binding of `let-instance' or `parameterize-instances'.

(define (binding class type methods)
  (if (overload? class)
      `((,(own 'call class) (x ,type) fuel) ,@(for-all type) ,@(cdar methods))
      `((,(class-name class) ,type) ,@(for-all type) ,@methods)))

(define (method class name . body)
  `((,(own name class) ,@(formals class)) ,@body))

(define (given-operations class required derived?)
  (if (eq? (shape class) 'full)
      `(,@required ,@(some-items '(as-list as-vector))
                   ,@(if derived? '(derived) '()))
      (some-items (operations class))))

(define labels (make-parameter #f))

(define (real-instance classes class type depth)
  (labels (1+ (labels)))
  (let* ((label (labels))
         (parts (map (lambda (variable)
                       `(try (with-instance ((,(class-name class) ,variable))
                               (,(own 'make class) fuel))))
                     (if (typed? class) (variables type) '())))
         (inner (several 0 1 (cut expression classes depth)))
         (next (and (chance? 2)
                    (if (or (typed? class) (not (chance? 4)))
                        `(next-instance ,@(formals class))
                        `(next-instance ,(value) fuel))))
         (stack (wrapper-stack classes 6)))
    (define (result name)
      `(list (spend fuel ,label ,@parts ,@inner
                    ,@(cond ((not next) '())
                            ((eq? name 'as-vector)
                             `((try (vector->list ,(stack next)))))
                            (else `((try ,(stack next))))))))
    (binding class type
             (map (lambda (name)
                    (method class name
                            (case name
                              ((as-list) (result name))
                              ((as-vector) `(list->vector ,(result name)))
                              (else `(cons ',name ,(result name))))))
                  (given-operations class '(must)
                                    (and (assq-ref class 'overriding?)
                                         (chance? 2)))))))

(define (going-on class name)
  (if (and (not (overload? class)) (chance? 3))
      `(,(own name class) next-instance)
      (method class name '(step!) `(next-instance ,@(formals class)))))

(define (wrapper class)
  (let* ((local? (and (lexical? class) (chance? 2)))
         (type (if (chance? 3) 'anything? (declared-type class))))
    ;; Marked arguments decide where a local instance goes on, even if it was
    ;; chosen by type.  So it must not stand in for the one that is asked for.
    (if (and local? (not (typed? class)) (eq? type (assq-ref class 'asked)))
        (wrapper class)
        `(,(if local? 'let-instance 'parameterize-instances)
          (,(binding class type
                     (map (cut going-on class <>)
                          (given-operations
                           class (if (or local? (chance? 2)) '(must) '())
                           (or (assq-ref class 'overriding?)
                               (chance? 2))))))))))

(define (wrapper-stack classes odds)
  ;; Return a procedure that, once in ODDS, puts a form under some wrappers.
  (let ((wrappers (if (chance? odds)
                      (several 1 3 (lambda () (wrapper (any-item classes))))
                      '())))
    (lambda (form) (fold (cut list 'wrapped <> <>) form wrappers))))

;;; Expressions.

(define (expression classes depth)
  (define class (any-item classes))
  (define operation (own (any-item (operations class)) class))
  (define arguments (if (typed? class) '(fuel) `(,(value) fuel)))
  (define (inner) (expression (cons class classes) (1- depth)))
  (define (wrap form)
    ((wrapper-stack (cons* class class classes) (if (zero? depth) 3 1)) form))
  (define (local head)
    `(,head (,(real-instance classes class (declared-type class) 0))
            ,(inner)))
  (define kind
    (any-item (if (zero? depth)
                  '(call call with)
                  '(call with with local double value))))
  (wrap
   (cond ((and (eq? kind 'with) (typed? class))
          `(try (with-instance ((,(class-name class) ,(asked-type)))
                  ,(wrap `(,operation fuel)))))
         ((and (eq? kind 'with) (lexical? class) (positive? depth))
          `(with-instance ((,(class-name class) ,(assq-ref class 'asked)))
             ,(inner)))
         ((and (eq? kind 'local) (lexical? class)) (local 'let-instance))
         ((eq? kind 'double) (local 'parameterize-instances))
         ((eq? kind 'value)
          `(let ((taken ,operation)) ,(wrap `(try (taken ,@arguments)))))
         (else `(try (,operation ,@arguments))))))

;;; Programs.

(define (declarations classes class)
  (map (lambda (type)
         (cons (if (overload? class) 'define/overload 'define-instance)
               (real-instance classes class type 0)))
       (shuffled (delete-duplicates
                  (cons (if (typed? class) 'number? (assq-ref class 'asked))
                        (several 1 4 (cut declared-type class)))))))

(define (around class)
  `(define-around ,(any-item '(one other))
     ,@(method class (any-item (operations class))
               '(step!) `(next-instance ,@(formals class)))))

(define (random-wrapped-program)
  "Return the definitions of a random program, and its expressions."
  (parameterize ((labels 0))
    (let* ((classes (fold (lambda (index earlier)
                            (cons (random-class index earlier) earlier))
                          '() (iota (any-item '(1 1 2 2 3)))))
           (definitions
             `(,@(map class-form (reverse classes))
               ,@(append-map (cut declarations classes <>) classes)
               ,@(several 0 3 (lambda () (around (any-item classes)))))))
      (values definitions (several 6 6 (cut expression classes 2))))))

(define (with-wrappers form)
  "Return the Scheme code for FORM."
  (match form
    (('wrapped wrapper inner) `(,@wrapper ,(with-wrappers inner)))
    ((? list?) (map with-wrappers form))
    (_ form)))

(define (without-wrappers form)
  "Return the Scheme code for FORM, less its wrappers."
  (match form
    (('wrapped _ inner) (without-wrappers inner))
    (('define-around . _) #t)
    ((? list?) (map without-wrappers form))
    (_ form)))
