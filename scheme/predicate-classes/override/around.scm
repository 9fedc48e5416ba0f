;;; Adding and removing around methods.

(define-module (predicate-classes override around)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel run declare)
  #:use-module (predicate-classes kernel run dispatch)
  #:use-module (predicate-classes kernel run site)
  #:use-module (predicate-classes override hook)
  #:use-module ((srfi srfi-1) #:select (find fold-right remove))
  #:autoload (predicate-classes kernel messages brief) (refuse)
  #:autoload (predicate-classes override messages) (warn-of-replaced)
  #:export (add-around! add-unscoped-around! checked-operation remove-around!
            takes-scope?))

(define (checked-operation procedure who)
  "Return the operation that PROCEDURE stands for, or raise an error from WHO."
  (or (procedure-operation procedure)
      (refuse 'wrong-type-arg who
              "expected the name of a class's operation or an overload, got ~S"
              procedure)))

(define (takes-scope? operation)
  "Return true if the methods of OPERATION take a scope before the arguments."
  (%class-variable-count (%operation-class operation)))

;;; The innermost method.

(define-syntax call-inner
  (syntax-rules ()
    ((_ operation scope (hidden ...) (_ a))
     ((%choose-inner-1 operation scope a) hidden ... a))
    ((_ operation scope (hidden ...) (_ a) (_ b))
     ((%choose-inner-2 operation scope a b) hidden ... a b))
    ((_ operation scope (hidden ...) (_ argument) ...)
     ((%choose-inner operation scope argument ...) hidden ... argument ...))))

(define-syntax-rule (apply-inner operation scope (hidden ...) arguments)
  (apply (%choose-inner/list operation scope arguments) hidden ... arguments))

(define-syntax-rule (inner-method (parameter ...) operation scope hidden)
  (lambda/any-count (parameter ...) "Call the instance that takes this call."
                    (call-inner operation scope hidden)
                    (apply-inner operation scope hidden)))

(define (innermost operation)
  (if (takes-scope? operation)
      (inner-method (scope) operation scope (scope))
      (inner-method () operation #f ())))

;;; Changes.

(define (make-hook operation arounds)
  (and (pair? arounds)
       (cons (fold-right (lambda (around next) ((around-maker around) next))
                         (innermost operation) arounds)
             arounds)))

(define (change-arounds! operation key change)
  ;; CHANGE gets the list and whether KEY is in it.  Return the latter.
  (let* ((hook (%operation-hook operation))
         (old (hook-arounds hook))
         (there? (and (memq key (map around-key old)) #t))
         (new (change old there?)))
    (if (or (eq? new old)
            (%replace-hook! operation hook (make-hook operation new)))
        there?
        (change-arounds! operation key change))))

(define (has-key key)
  (lambda (around) (eq? (around-key around) key)))

(define (depth around)
  (case (around-key around) ((#f) 0) ((#t) 2) (else 1)))

(define (add-around! operation key site maker)
  "Give OPERATION an around method under KEY, which was declared at SITE.  MAKER
gets the next method and returns this one.  The key #f stays outermost, and #t
innermost; users see neither."
  (define new (make-around key (and site (site-in-current-module site)) maker))
  (define old (find (has-key key) (hook-arounds (%operation-hook operation))))
  (when (and site old (not (eq? (site-module (around-site old))
                                (site-module (around-site new)))))
    (warn-of-replaced operation old new))
  (change-arounds!
   operation key
   (lambda (arounds there?)
     (if there?
         (map (lambda (old) (if ((has-key key) old) new old)) arounds)
         (stable-sort (cons new arounds)
                      (lambda (a b) (< (depth a) (depth b)))))))
  *unspecified*)

(define-syntax-rule (forward procedure (fixed ...) (_ argument) ...)
  (procedure fixed ... argument ...))

(define (add-unscoped-around! procedure key site maker)
  "Like `add-around!', for the PROCEDURE of an overload or a late operation.
Neither of MAKER's methods takes a scope."
  (define (adapted next)
    (define (method-in scope)
      (maker (lambda/any-count () "Go on." (forward next (scope))
                               (apply next scope))))
    (define top-level (method-in #f))
    ;; There is only a scope if the class has been defined again, as lexical.
    (define (method scope) (if scope (method-in scope) top-level))
    (lambda/any-count (scope) "Call the around method."
                      (forward (method scope) ()) (apply (method scope))))
  (let ((operation (checked-operation procedure 'define-around)))
    (add-around! operation key site
                 (if (takes-scope? operation) adapted maker))))

(define (remove-around! operation key)
  "Remove the around method KEY of OPERATION, and return whether it had one."
  (change-arounds! operation key
                   (lambda (arounds there?)
                     (if there? (remove (has-key key) arounds) arounds))))
