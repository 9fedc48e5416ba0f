;;; Keeping the names as they were when a top-level definition fails.
;;;
;;; run/rebinding.scm does that for a failure at run time.  Nothing tells us of
;;; a syntax error within a definition's expression.  But if the expander has
;;; entered that expression, has not left it, and is now somewhere else, there
;;; was one.

(define-module (predicate-classes internal syntax undo)
  #:use-module (predicate-classes internal run rebinding)
  #:use-module (predicate-classes internal syntax names)
  #:use-module (predicate-classes internal syntax place)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module ((ice-9 threads) #:select (current-thread))
  #:export (names-to-undo
            undo-failed-definition!
            undoable
            undoable-while-expanding))

;; For each module, the thread that is expanding a definition, paired with the
;; bindings that it has given its names.
(define entered (make-weak-key-hash-table))

(define-syntax-parameter within-definition? (const #f))

(define (undo-failed-definition!)
  "In a macro: if a definition has failed to expand, give its names their former
bindings and return true."
  (let ((entry (hashq-ref entered (current-module))))
    (and entry
         (eq? (car entry) (current-thread))
         (not ((binding-of #'within-definition? 'macro) #f))
         (begin
           (hashq-remove! entered (current-module))
           (restore-former-bindings! (cdr entry))
           #t))))

(define (names-to-undo unit ids)
  "Note the bindings of IDS, which a definition in UNIT is about to change.
Return their names for `undoable'."
  (let ((names (if (top-level-unit? unit)
                   (syntax->datum (filter (negate introduced?) ids))
                   '())))
    (unless (null? names)
      (undo-failed-definition!)
      (note-former-bindings! names))
    names))

(define (undoable-while-expanding names expression)
  "Return EXPRESSION, such that NAMES get their former bindings if it has a
syntax error."
  (define (enter expression)
    (hashq-set! entered (current-module)
                (cons (current-thread) (current-bindings names)))
    #`(syntax-parameterize ((within-definition? (const #t))) #,expression))
  (define (leave)
    (hashq-remove! entered (current-module))
    #f)
  (if (null? names)
      expression
      ;; The expander takes the operator first, and the compiler drops the rest.
      #`((lambda (#{% left}#) #,(deferred enter expression))
         #,(deferred leave))))

(define (undoable names expression)
  "Return EXPRESSION, such that NAMES get their former bindings if it fails to
expand or to run."
  (if (null? names)
      expression
      #`((abi call-with-former-bindings)
         (lambda () #,(undoable-while-expanding names expression))
         #,(constant names))))
