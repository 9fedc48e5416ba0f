;;; A stand-in holds an overload's variable from the expansion of its first form
;;; until that runs.  It tells the expander and the compiler that the name is a
;;; procedure of this module, and passes calls on to what the name meant before.

(define-module (predicate-classes overload stand-in)
  #:use-module (predicate-classes kernel run undo)
  #:export (former-meaning make-stand-in stand-in-defined? stand-in?))

(define <stand-in>
  (make-struct/no-tail <applicable-struct-vtable> (make-struct-layout "pwpwpw")
                       (lambda (stand-in port)
                         (display "#<overload, expanded but not run>" port))))

(define (stand-in? object)
  "Return true if OBJECT is a stand-in."
  (and (struct? object) (eq? (struct-vtable object) <stand-in>)))

(define (stand-in-defined? object)
  "Return true if OBJECT is a stand-in for a name that gets a `define'."
  (and (stand-in? object) (struct-ref object 2)))

(define (make-stand-in name variable defined?)
  "Return a stand-in for NAME, which meant VARIABLE, or nothing if that is #f.
DEFINED? says that its form expands into a `define'."
  (define meaning (former-meaning variable))
  (define (former)
    (cond ((not meaning)
           (scm-error 'unbound-variable #f "Unbound variable: ~S" (list name) #f))
          ((macro? (car meaning))
           (primitive-eval
            `(,#'let-syntax ((,name (,#'quote ,(macro-binding (car meaning)))))
                            ,name)))
          (else (car meaning))))
  (let ((stand-in (make-struct/no-tail
                   <stand-in> (lambda arguments (apply (former) arguments))
                   meaning defined?)))
    (set! (placeholder? stand-in) #t)
    stand-in))

(define (former-meaning variable)
  "Return a list of the value of VARIABLE, behind any stand-in; or #f if there
is none."
  (and variable
       (variable-bound? variable)
       (let ((value (variable-ref variable)))
         (if (stand-in? value) (struct-ref value 1) (list value)))))
