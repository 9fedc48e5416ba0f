;;; Which overload a top-level form means: the module's own, an imported one, or a
;;; new one.  This is decided when the form runs, for under a cycle of imports it
;;; depends on the order of loading.

(define-module (predicate-classes internal run top-level)
  #:use-module (predicate-classes internal run overload)
  #:use-module (predicate-classes internal run rebinding)
  #:autoload (predicate-classes internal report text) (join refuse)
  #:export (bind-overload!
            declared-overload
            former-procedure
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

(define (exported? name)
  (let ((interface (module-public-interface (current-module))))
    (and interface (own-variable name)
         (eq? (own-variable name) (module-local-variable interface name)))))

;;; Under a cycle, a module can run before the one whose overload it adds to.  It
;;; then makes the overload itself, and leaves it here for the other to take.

;; From an exported variable that has no value yet to its overload.
(define left-for-variables (make-weak-key-hash-table))

;; A module may also export a name after its imports.  From the interface of one
;; that is loading to an alist of names and overloads.
(define left-for-modules (make-weak-key-hash-table))

(define (loading? interface)
  (let ((file (string-join (map symbol->string (module-name interface)) "/")))
    (or-map (lambda (entry)
              (string=? file (string-append (car entry) (cdr entry))))
            (module-ref the-root-module 'autoloads-in-progress '()))))

(define (refuse-cycle name importers exporter)
  (refuse 'misc-error 'define/overload
          "in a cycle of imports, ~A added to ~A before ~A had exported it; list \
it in #:export, or declare it in a module that imports neither"
          (join (map module-name importers) " and ") name
          (module-name exporter)))

;; If the name is only exported after its definition, it is too late to join.
(define (watch-exports! interface name overload)
  (define importer (current-module))
  (define (check interface)
    (let ((exported (find-overload
                     (or (former-meaning (module-local-variable interface name))
                         '()))))
      (when (and exported (not (eq? exported overload)) (loading? interface))
        (refuse-cycle name (list importer) interface))))
  (module-observe interface check))

(define (leave-for-imports! name overload)
  (for-each (lambda (variable)
              (unless (former-meaning variable)
                (hashq-set! left-for-variables variable overload)))
            (imported-variables name))
  (for-each (lambda (interface)
              (when (and (eq? (module-kind interface) 'interface)
                         (loading? interface)
                         (not (module-variable interface name)))
                (watch-exports! interface name overload)
                (hashq-set! left-for-modules interface
                            (acons name overload
                                   (hashq-ref left-for-modules interface
                                              '())))))
            (module-uses (current-module))))

(define (left-for-this-module name)
  (let ((left (filter (lambda (entry) (eq? (car entry) name))
                      (if (exported? name)
                          (hashq-ref left-for-modules
                                     (module-public-interface (current-module))
                                     '())
                          '()))))
    (when (> (length left) 1)
      (refuse-cycle name (map (compose overload-home cdr) left)
                    (current-module)))
    (and (pair? left) (cdar left))))

(define (take-left-overload name)
  (let ((overload (or (hashq-ref left-for-variables (own-variable name))
                      (left-for-this-module name))))
    (when overload
      (hashq-remove! left-for-variables (own-variable name))
      (set-overload-home! overload (current-module)))
    overload))

;;; The forms.

(define (at-home overload)
  (set-overload-home! overload (current-module))
  overload)

(define (top-level-overload variable name)
  "Return the overload that `define/overload' adds to for the symbol VARIABLE of
the current module.  A new one is called NAME."
  (let ((values (meanings variable)))
    (or (find-overload values)
        (take-left-overload variable)
        (or-map (lambda (imported) (hashq-ref left-for-variables imported))
                (imported-variables variable))
        (let ((overload (at-home (make-overload
                                  name
                                  (or-map (lambda (value)
                                            (or (procedure? value)
                                                (macro? value)))
                                          values)))))
          (unless (former-meaning (own-variable variable))
            (leave-for-imports! variable overload))
          overload))))

(define (declared-overload variable name documentation fallback)
  "Return the overload that `declare-overload' defines as the symbol VARIABLE of
the current module: its own, declared again, or a new one called NAME."
  (let* ((found (find-overload (meanings variable)))
         (own (if (and found (eq? (overload-home found) (current-module)))
                  found
                  (take-left-overload variable))))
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
