;;; Turning one operand into a value like the other.

(define-module (predicate-classes math promote)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes math explain)
  #:export (Promote promote enable-promotion! explain-promoted promoted
                    side-to-promote))

(define-class (Promote from to)
  "Pairs of types where a value of the first can stand for one of the second."
  (promote from to "(promote x like)

Return X as a value of the type of LIKE."))

;; Only (predicate-classes math) exports the class.  Until that is loaded it has
;; no instance, and arithmetic need not pay for looking.
(define enabled? #f)

(define (enable-promotion!)
  "Make operators look for instances of Promote from now on."
  (set! enabled? #t))

(define-syntax-rule (side-to-promote a b)
  "Return left or right if that one of the variables A and B can be promoted to
the other, else #f.  Two records of one type are alike already."
  (cond ((and (struct? a) (struct? b) (eq? (struct-vtable a) (struct-vtable b)))
         #f)
        ((not enabled?) #f)
        ;; Asking is slow, and it is mostly the number that gets promoted.
        ((and (struct? a) (number? b))
         (cond ((instance-of? Promote b a) 'right)
               ((instance-of? Promote a b) 'left)
               (else #f)))
        ((instance-of? Promote a b) 'left)
        ((instance-of? Promote b a) 'right)
        (else #f)))

(define-syntax-rule (promoted side a b)
  "Return the variables A and B, after promoting the one on SIDE, if any."
  (case side
    ((left) (values (promote a b) b))
    ((right) (values a (promote b a)))
    (else (values a b))))

(define-syntax-rule (explain-promoted introduction side a b)
  "Explain the call that `promoted' makes for SIDE, which is not #f.  The
template INTRODUCTION gets SIDE, and is printed first."
  (begin
    (simple-format #t introduction side)
    (if (eq? side 'left)
        (explain-as (promote a b))
        (explain-as (promote b a)))))
