;;; Turning one operand into a value like the other.

(define-module (predicate-classes math promote)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes prelude giving-up)
  #:use-module (predicate-classes prelude insides)
  #:export (Promote promote find-promotion promoted promoting))

(define-class (Promote from to)
  "Pairs of types where a value of the first can stand for one of the second."
  (promote from to "(promote x like)

Return X as a value of the type of LIKE."))

(define promotion (class-operation Promote 'promote))

;; Most operands have no promotion, and this callee is the quickest sign of it.
(define no-promotion (giving-up Promote promotion #f))

(give-last-resort! Promote 'promote
                   (lambda (operation after)
                     (if after
                         (giving-up Promote promotion after)
                         no-promotion)))

(define-inlinable (record-type-of x) (and (struct? x) (struct-vtable x)))

;; A callee may also run predicates and then fail.  This is the last one that
;; was found to be a method, which saves asking for its instance again.
(define known-method #f)

(define (needs-promotion? scope x like)
  (let ((instance (chosen-instance promotion scope x like)))
    (and instance
         (if (eq? (record-type-of x) (record-type-of like))
             (not (or (and (number? x) (number? like))
                      (accepts-at? promotion instance 1 x)))
             (begin (set! known-method (instance-method promotion instance))
                    #t)))))

(define-syntax-rule (try side scope x like otherwise)
  (let ((method (callee promotion scope x like)))
    (if (and (not (eq? method no-promotion))
             (or (and (eq? method known-method)
                      (not (eq? (record-type-of x) (record-type-of like))))
                 (needs-promotion? scope x like)))
        (values 'side method)
        otherwise)))

(define (find-promotion scope a b)
  "Return left or right if that one of A and B is promoted to the other in
SCOPE, and the method that does it; else #f twice.  Where either could be
promoted, a number goes to a record."
  (if (and (struct? a) (not (struct? b)) (number? b))
      (try right scope b a (try left scope a b (values #f #f)))
      (try left scope a b (try right scope b a (values #f #f)))))

(define-syntax-rule (promoted scope (a b) expression otherwise)
  "If one of the variables A and B is promoted in SCOPE, evaluate EXPRESSION
with that one bound to the result.  Else evaluate OTHERWISE."
  (call-with-values (lambda () (find-promotion scope a b))
    (lambda (side method)
      (case side
        ((left) (let ((a (method scope a b))) expression))
        ((right) (let ((b (method scope b a))) expression))
        (else otherwise)))))

;;; Promotion as a last resort.

(define-rider-class Promoted "The call's operands have been promoted once.")

(define once (make-rider Promoted identity))

(define (accepts-both? operation instance a b)
  (and (accepts-at? operation instance 0 a)
       (accepts-at? operation instance 1 b)))

(define-inlinable (never-promoted? scope a b)
  (and (struct? a) (eq? (struct-vtable a) (record-type-of b))
       (eq? (callee promotion scope a b) no-promotion)))

(define (promoting operation after otherwise)
  "Return a last resort for a call of OPERATION that goes on from AFTER.  It
promotes an operand and starts the call again, once; or else calls OTHERWISE."
  ;; The rider slows a call, and one method of the top level is spared it: if
  ;; that one goes on to here, AFTER says so.
  (define usual-method #f)
  (define (usual? method a b)
    (or (eq? method usual-method)
        (and (eq? method (top-level-method operation a b))
             (begin (set! usual-method method) #t))))
  (define (again scope x y a b)
    (let ((method (and (not scope) (not after) (never-promoted? #f a b)
                       (callee operation #f a b))))
      (cond ((and method (usual? method a b)) (method #f a b))
            ;; A method that changed its arguments would only do so again.
            ((and after (accepts-both? operation after a b)
                  (not (accepts-both? operation after x y)))
             (call-next-instance operation (with-rider scope once) after a b))
            (else (call-past-arounds operation (with-rider scope once) a b)))))
  (case-lambda
    ((scope x y)
     (if (scope-rider scope Promoted)
         (otherwise scope x y)
         (let ((a x) (b y))
           (promoted scope (a b) (again scope x y a b) (otherwise scope a b)))))
    (arguments (apply otherwise arguments))))
