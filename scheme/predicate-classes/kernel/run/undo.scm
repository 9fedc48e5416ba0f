;;; Taking back what the expander has done for a top-level definition that
;;; fails.  The expander rebinds a name before the definition runs.  So the
;;; former bindings are noted here, and are in force again while it runs.

(define-module (predicate-classes kernel run undo)
  #:export (call-with-former-bindings note-former-bindings! placeholder?))

;; For each module, an alist from names to bindings.  A binding is empty where
;; the module has no variable, and else a list of the variable and any value.
(define former-bindings (make-object-property))

;; True of what only holds a variable until its definition has run.
(define placeholder? (make-object-property))

(define (binding name)
  (let ((variable (module-local-variable (current-module) name)))
    (cond ((not variable) (list name))
          ((not (variable-bound? variable)) (list name variable))
          (else (list name variable (variable-ref variable))))))

(define (bind! binding)
  (apply (case-lambda
           ((name) (module-remove! (current-module) name))
           ((name variable . value)
            (if (null? value)
                (variable-unset! variable)
                (variable-set! variable (car value)))
            (module-add! (current-module) name variable)))
         binding))

(define (swap-former-bindings! names new)
  (let ((all (or (former-bindings (current-module)) '()))
        (wanted? (lambda (binding) (memq (car binding) names))))
    (set! (former-bindings (current-module))
          (append new (filter (negate wanted?) all)))
    (filter wanted? all)))

(define (note-former-bindings! names)
  "Note what NAMES are bound to in the current module, and return them."
  (swap-former-bindings! names (map binding names))
  names)

(define (as-expanded? former)
  ;; False once an earlier form has run and given the name a value.
  (let ((now (binding (car former))))
    (and (= (length now) 3)
         (or (macro? (caddr now)) (placeholder? (caddr now))
             (unspecified? (caddr now))))))

(define (call-with-former-bindings thunk names)
  "Call THUNK with NAMES bound as they were last noted in this process, and
leave them so unless it returns."
  (let* ((former (filter as-expanded? (swap-former-bindings! names '())))
         (new (map (compose binding car) former)))
    (for-each bind! former)
    (let ((value (thunk)))
      (for-each bind! new)
      value)))
