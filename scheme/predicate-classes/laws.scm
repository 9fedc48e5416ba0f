;;; Stating the laws of a class, and checking them on samples.

(define-module (predicate-classes laws)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes math equality)
  #:use-module ((predicate-classes math promote) #:select (Promote))
  #:use-module (predicate-classes prelude)
  #:use-module (predicate-classes prelude insides)
  #:use-module (predicate-classes types)
  #:use-module ((srfi srfi-1)
                #:select (any append-map delete-duplicates filter-map list=))
  #:export (check-laws define-laws))

;; The table of laws is a class of classes, since a method can see the local
;; instances of its caller.
(define-class (Lawful class)
  (laws-of class "Return a list (name count test) for each law of the class."))

(define-instance (Lawful anything?)
  ((laws-of class) '()))

(define-syntax define-laws
  (lambda (form)
    "(define-laws Class [#:requires (Class ...)] ((law variable ...) test) ...)

State the laws of Class, in place of any that it had.  Each test must be true
for all values of its variables.  It sees the instances, at `check-laws', of
Class, of the standard classes and of those that it requires."
    (define (reject message subform)
      (syntax-violation 'define-laws message form subform))
    (define (check-distinct ids what same?)
      (unless (null? ids)
        (when (any (lambda (id) (same? id (car ids))) (cdr ids))
          (reject (simple-format #f "repeated ~a ~a" what
                                 (syntax->datum (car ids)))
                  (car ids)))
        (check-distinct (cdr ids) what same?)))
    (define (law-name law)
      (syntax-case law ()
        (((name variable ...) test)
         (and-map identifier? #'(name variable ...))
         (begin
           (check-distinct #'(variable ...) "variable" bound-identifier=?)
           #'name))
        (_ (reject "expected ((law variable ...) test)" law))))
    (define (law-expression law)
      (syntax-case law ()
        (((name variable ...) test)
         #`(list 'name #,(length #'(variable ...))
                 (lambda (variable ...) test)))))
    (define (expand class required laws)
      (check-distinct (map law-name laws) "law"
                      (lambda (a b) (eq? (syntax->datum a) (syntax->datum b))))
      #`(define-instance (Lawful (one-of #,class))
          #:requires (#,class #,@required Ord Hash Show Monoid Monad Foldable
                              Promote)
          ((laws-of _) (list #,@(map law-expression laws)))))
    (syntax-case form ()
      ((_ class #:requires (required ...) law ...)
       (identifier? #'class)
       (expand #'class #'(required ...) #'(law ...)))
      ((_ class law ...)
       (identifier? #'class)
       (expand #'class '() #'(law ...)))
      (_ (reject "expected (define-laws Class ((law variable ...) test) ...)"
                 #f)))))

;;; Checking.

(define (lineage class)
  (delete-duplicates
   (cons class (append-map lineage (predicate-class-superclasses class)))
   eq?))

;; What a test returns for a tuple that it is not about.
(define skipped (list 'skipped))

(define (first-breach class samples name count test)
  (define tried? #f)
  (define breach
    (let try ((count count) (chosen '()))
      (if (zero? count)
          (let* ((tuple (reverse chosen))
                 (result (catch 'no-instance
                           (lambda () (apply test tuple))
                           (const skipped))))
            (unless (eq? result skipped)
              (set! tried? #t))
            (and (not result) (cons name tuple)))
          (any (lambda (sample) (try (1- count) (cons sample chosen)))
               samples))))
  (unless tried?
    (simple-format (current-warning-port) "WARNING: check-laws could try the \
law ~a of ~a on no tuple of the samples\n" name (predicate-class-name class)))
  breach)

(define (breaches class samples laws-of)
  (unless (predicate-class? class)
    (scm-error 'wrong-type-arg "check-laws" "expected a class" '() #f))
  (unless (list? samples)
    (scm-error 'wrong-type-arg "check-laws" "expected a list of samples" '()
               #f))
  (let ((laws (append-map (lambda (class)
                            (map (lambda (law) (cons* class samples law))
                                 (laws-of class)))
                          (lineage class))))
    (when (null? laws)
      (simple-format (current-warning-port) "WARNING: check-laws found no laws \
of ~a; state them with define-laws\n" (predicate-class-name class)))
    (filter-map (lambda (law) (apply first-breach law)) laws)))

(define-syntax check-laws
  (lambda (form)
    "(check-laws Class samples)

Try each law of Class and of its superclasses on all tuples of the list SAMPLES,
with the instances visible here.  Return a list with (law value ...) for the
first tuple that breaks each.  A tuple that raises no-instance is skipped.
Warn of each law that could be tried on no tuple."
    (syntax-case form ()
      ((_ class samples)
       #'(breaches class samples (lambda (each) (laws-of each))))
      (_ (identifier? form)
         #'(lambda (class samples) (check-laws class samples)))
      (_ (syntax-violation 'check-laws "expected (check-laws Class samples)"
                           form)))))

;;; The laws of the standard classes.

(define-syntax-rule (implies premise conclusion) (or (not premise) conclusion))

(define (agree? a b) (eq? (not a) (not b)))

(define-laws Eq
  ((reflexivity x) (== x x))
  ((symmetry x y) (agree? (== x y) (== y x)))
  ((transitivity x y z) (implies (and (== x y) (== y z)) (== x z)))
  ((negation x y) (agree? (/= x y) (not (== x y)))))

(define-laws Ord
  ((antisymmetry x y) (= (compare x y) (- (compare y x))))
  ((order-transitivity x y z) (implies (and (<=? x y) (<=? y z)) (<=? x z)))
  ((order-agrees-with-equality x y)
   (agree? (zero? (compare x y)) (equal-when-promoted? (this-scope) x y)))
  ((comparisons-agree x y)
   (let ((order (compare x y)))
     (and (memv order '(-1 0 1))
          (agree? (<? x y) (< order 0)) (agree? (<=? x y) (<= order 0))
          (agree? (>? x y) (> order 0)) (agree? (>=? x y) (>= order 0))))))

(define-laws Hash
  ((hash-agrees-with-equality x y)
   (implies (== x y) (eqv? (hash-of x) (hash-of y))))
  ((hash-range x)
   (let ((hash (hash-of x)))
     (and (exact-integer? hash) (>= hash 0) (<= 0 (hash-of x 7) 6)))))

(define-laws Show
  ((show-agrees-with-show-to x)
   (let ((port (open-output-string)))
     (show-to x port)
     (equal? (show x) (get-output-string port)))))

(define-laws Semigroup
  ((associativity x y z)
   (== (combine (combine x y) z) (combine x (combine y z)))))

(define-laws Monoid
  ((left-identity x) (== (combine (neutral) x) x))
  ((right-identity x) (== (combine x (neutral)) x)))

(define-laws Functor
  ((fmap-identity xs) (== (fmap identity xs) xs))
  ((fmap-composition xs)
   (== (fmap (compose vector list) xs) (fmap vector (fmap list xs)))))

(define-syntax-rule (monad-of xs)
  (chosen-instance (class-operation Monad '>>=) (this-scope) xs identity))

;; `pure' does not dispatch, so the samples may be of another monad than its.
;; Their types cannot tell, since one monad may have several.
(define-qualified (alike? xs ys) (Monad)
  (and (agree? (list? xs) (list? ys))
       (agree? (vector? xs) (vector? ys))
       (let ((a (monad-of xs)) (b (monad-of ys)))
         (or (not a) (not b) (eq? a b)))))

(define-syntax-rule (provided premise test) (if premise test skipped))

(define-laws Monad
  ((bind-left-identity x ys)
   (provided (alike? (pure x) ys)
             (let ((f (lambda (x) (fmap (lambda (y) (cons x y)) ys))))
               (== (>>= (pure x) f) (f x)))))
  ((bind-right-identity xs)
   (provided (alike? (pure xs) xs) (== (>>= xs pure) xs)))
  ((bind-associativity xs ys zs)
   (provided (and (alike? xs ys) (alike? ys zs))
             (let ((f (lambda (x) (fmap (lambda (y) (cons x y)) ys)))
                   (g (lambda (y) (fmap (lambda (z) (cons y z)) zs))))
               (== (>>= (>>= xs f) g) (>>= xs (lambda (x) (>>= (f x) g))))))))

(define-laws Foldable
  ((folds-agree xs)
   (let ((elements (->list xs)))
     (and (list= equal? (foldr cons '() xs) elements)
          (list= equal? (reverse (foldl cons '() xs)) elements))))
  ((size-counts xs) (eqv? (size xs) (length (->list xs)))))
