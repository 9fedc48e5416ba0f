;;; Which overload a top-level form means: the module's own, an imported one, or
;;; a new one.  This is decided when the form runs, for under a cycle of imports
;;; it depends on the order of loading.

(define-module (predicate-classes overload top-level)
  #:use-module (predicate-classes overload run)
  #:use-module (predicate-classes overload stand-in)
  #:autoload (predicate-classes kernel messages brief) (refuse)
  #:autoload (predicate-classes kernel text) (join)
  #:autoload (predicate-classes overload messages) (warn-of-hidden-generic)
  #:export (bind-overload! declared-overload former-procedure
            top-level-overload))

(define (imported-variables name)
  (filter identity (map (lambda (interface) (module-variable interface name))
                        (module-uses (current-module)))))

(define (own-variable name)
  (module-local-variable (current-module) name))

(define (meanings name)
  ;; The value of the module's own NAME, or else those that it imports.
  (or (former-meaning (own-variable name))
      (apply append (filter identity (map former-meaning
                                          (reverse
                                           (imported-variables name)))))))

(define (find-overload values)
  (or-map (lambda (value) (and (overload? value) value)) values))

(define (at-home overload)
  (set-overload-home! overload (current-module))
  overload)

(define (exported? name)
  (let ((interface (module-public-interface (current-module))))
    (and interface (own-variable name)
         (eq? (own-variable name) (module-local-variable interface name)))))

;;; Under a cycle, a module can run before the one whose overload it adds to.
;;; It then makes the overload itself, and leaves it here for the other to take.

;; From an exported variable that has no value yet to its overload.
(define left-for-variables (make-weak-key-hash-table))

;; A module may also export a name after its imports.  From the interface of one
;; that is loading to pairs of a predicate on its names and an overload.
(define left-for-modules (make-weak-key-hash-table))

(define (loading? interface)
  (let ((file (string-join (map symbol->string (module-name interface)) "/")))
    (or-map (lambda (entry)
              (string=? file (string-append (car entry) (cdr entry))))
            (module-ref the-root-module 'autoloads-in-progress '()))))

(define (refuse-cycle name overloads)
  (refuse 'misc-error 'define/overload
          "in a cycle of imports, ~A added to ~A too early to find it; define \
the overload in a module outside the cycle, and import that directly"
          (join (map (compose module-name overload-home) overloads) " and ")
          name))

(define (imports-as? interface exported name)
  ;; Whether INTERFACE would have given NAME for EXPORTED, had it been in time.
  (let ((exported (symbol->string exported))
        (name (symbol->string name)))
    (if (eq? (module-kind interface) 'interface)
        (string=? exported name)
        (and (string-suffix? exported name)
             (not (string=? exported name))
             (let ((prefix (string-drop-right name (string-length exported))))
               (and-map (lambda (other)
                          (string-prefix? prefix (symbol->string other)))
                        (module-map (lambda (other _) other) interface)))))))

(define (left-in public name)
  (let loop ((entries (hashq-ref left-for-modules public '())))
    (cond ((null? entries) '())
          (((caar entries) name)
           (cons (cdar entries) (delq (cdar entries) (loop (cdr entries)))))
          (else (loop (cdr entries))))))

;; If a name is only exported after its definition, it is too late to join.
(define (check-exports public)
  (when (loading? public)
    (module-for-each
     (lambda (name variable)
       (let ((overload (find-overload (or (former-meaning variable) '()))))
         (when (and overload (pair? (delq overload (left-in public name))))
           (refuse-cycle name (left-in public name)))))
     public)))

(define (leave-for-module! interface name overload)
  (let* ((public (resolve-interface (module-name interface)))
         (earlier (hashq-ref left-for-modules public '())))
    (when (null? earlier)
      (module-observe public check-exports))
    (hashq-set! left-for-modules public
                (acons (lambda (exported) (imports-as? interface exported name))
                       overload earlier))))

(define (leave-for-imports! name overload)
  (for-each (lambda (variable)
              (unless (former-meaning variable)
                (hashq-set! left-for-variables variable overload)))
            (imported-variables name))
  (for-each (lambda (interface)
              (when (and (memq (module-kind interface)
                               '(interface custom-interface))
                         (loading? interface)
                         (not (module-variable interface name)))
                (leave-for-module! interface name overload)))
            (module-uses (current-module))))

(define (take-left-overload name found)
  ;; FOUND is the overload that NAME means without it, or #f.
  (let ((left (append
               (cond ((hashq-ref left-for-variables (own-variable name))
                      => list)
                     (else '()))
               (if (and (exported? name)
                        (loading? (module-public-interface (current-module))))
                   (left-in (module-public-interface (current-module)) name)
                   '()))))
    (when (> (length (if found (cons found (delq found left)) left)) 1)
      (refuse-cycle name left))
    (hashq-remove! left-for-variables (own-variable name))
    (or found (and (pair? left) (at-home (car left))))))

;;; The forms.

(define (goops-generic? value)
  ;; Whoever has a generic has loaded GOOPS.
  (let ((goops (and (struct? value)
                    (resolve-module '(oop goops) #f #:ensure #f))))
    (and goops (module-public-interface goops)
         ((module-ref goops 'is-a?) value (module-ref goops '<generic>)))))

(define (top-level-overload variable name)
  "Return the overload that `define/overload' adds to for the symbol VARIABLE of
the current module.  A new one is called NAME."
  (let ((values (meanings variable)))
    (or (take-left-overload variable (find-overload values))
        (or-map (lambda (imported) (hashq-ref left-for-variables imported))
                (imported-variables variable))
        (let ((overload (at-home (make-overload
                                  name
                                  (or-map (lambda (value)
                                            (or (procedure? value)
                                                (macro? value)))
                                          values)))))
          (when (or-map goops-generic? values)
            (warn-of-hidden-generic variable
                                    (former-meaning (own-variable variable))))
          (unless (former-meaning (own-variable variable))
            (leave-for-imports! variable overload))
          overload))))

(define (declared-overload variable name documentation fallback)
  "Return the overload that `declare-overload' defines as the symbol VARIABLE of
the current module: its own, declared again, or a new one called NAME."
  (let* ((found (find-overload (meanings variable)))
         (own (take-left-overload
               variable
               (and found (eq? (overload-home found) (current-module)) found))))
    (when own
      (redeclare-overload! own documentation fallback))
    (or own (at-home (make-declared-overload name documentation fallback)))))

(define (former-procedure name)
  "Return the value that the symbol NAME has in the current module, for
`#:fallback'."
  (let ((values (meanings name)))
    (when (null? values)
      (refuse 'unbound-variable 'declare-overload
              "#:fallback ~A means what ~A was before, but it was not defined"
              name name))
    (car values)))

(define (bind-overload! name overload)
  "Make the symbol NAME mean OVERLOAD in the current module."
  (let ((imported (or-map (lambda (variable)
                            (and (memq overload (or (former-meaning variable)
                                                    '()))
                                 variable))
                          (imported-variables name))))
    ;; Two variables would clash in a module that imports both.
    (when (and imported (exported? name))
      (module-add! (module-public-interface (current-module)) name imported))
    (when (or (own-variable name)
              (not imported)
              (not (eq? imported (module-variable (current-module) name))))
      (module-define! (current-module) name overload))
    *unspecified*))
