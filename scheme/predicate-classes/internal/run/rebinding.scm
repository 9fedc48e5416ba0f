;;; Taking back what the expander has done for a top-level definition that
;;; fails when it runs.
;;;
;;; The expander rebinds a name before the definition runs.  So the former
;;; bindings are noted here, and are in force again while it runs; only its
;;; success brings back the new ones.

(define-module (predicate-classes internal run rebinding)
  #:export (call-with-former-bindings
            former-meaning
            make-stand-in
            note-former-bindings!
            stand-in-defined?
            stand-in?))

;; For each module, an alist from names to bindings.  A binding is #f where the
;; module has no variable, and else a list of the variable and any value.
(define former-bindings (make-weak-key-hash-table))

(define (binding name)
  (let ((variable (module-local-variable (current-module) name)))
    (and variable
         (cons variable
               (if (variable-bound? variable)
                   (list (variable-ref variable))
                   '())))))

(define (bind! name binding)
  (cond ((not binding) (module-remove! (current-module) name))
        (else
         (if (null? (cdr binding))
             (variable-unset! (car binding))
             (variable-set! (car binding) (cadr binding)))
         (module-add! (current-module) name (car binding)))))

(define (take-former-bindings! names)
  (let* ((all (hashq-ref former-bindings (current-module) '()))
         (wanted? (lambda (pair) (memq (car pair) names)))
         (taken (filter wanted? all)))
    (unless (null? taken)
      (hashq-set! former-bindings (current-module)
                  (filter (negate wanted?) all)))
    taken))

(define (current-bindings names)
  (map (lambda (name) (cons name (binding name))) names))

(define (bind-all! bindings)
  (for-each (lambda (pair) (bind! (car pair) (cdr pair))) bindings))

(define (note-former-bindings! names)
  "Note what NAMES are bound to in the current module."
  (take-former-bindings! names)
  (hashq-set! former-bindings (current-module)
              (append (current-bindings names)
                      (hashq-ref former-bindings (current-module) '()))))

(define (as-expanded? name)
  ;; False once an earlier form has run and given NAME a value.
  (let ((value (cdr (or (binding name) '(#f)))))
    (and (pair? value)
         (or (macro? (car value)) (stand-in? (car value))
             (unspecified? (car value))))))

(define (call-with-former-bindings thunk names)
  "Call THUNK with NAMES bound as they were last noted in this process, and
leave them so unless it returns."
  (let* ((former (filter (compose as-expanded? car)
                         (take-former-bindings! names)))
         (new (current-bindings (map car former))))
    (bind-all! former)
    (let ((value (thunk)))
      (bind-all! new)
      value)))

;;; A stand-in holds an overload's variable from the expansion of its first form
;;; until that runs.  It tells the expander and the compiler that the name is a
;;; procedure of this module, and passes calls on to what the name meant before.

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
  (let ((meaning (former-meaning variable)))
    (make-struct/no-tail
     <stand-in>
     (lambda arguments
       (apply (cond ((not meaning)
                     (scm-error 'unbound-variable #f "Unbound variable: ~S"
                                (list name) #f))
                    ((macro? (car meaning))
                     (primitive-eval
                      `(,#'let-syntax ((,name (,#'quote ,(macro-binding
                                                          (car meaning)))))
                                      ,name)))
                    (else (car meaning)))
              arguments))
     meaning defined?)))

(define (former-meaning variable)
  "Return a list of the value of VARIABLE, behind any stand-in; or #f if there
is none."
  (and variable
       (variable-bound? variable)
       (let ((value (variable-ref variable)))
         (if (stand-in? value) (struct-ref value 1) (list value)))))
