;;; Breakpoints and tracepoints on operations and overloads.
;;;
;;; Guile sets a trap on a procedure's code.  An operation has none of its own,
;;; and overloads share theirs.  So each gets new code, as its outermost
;;; around method.

(define-module (predicate-classes inspect traps)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes override around)
  #:use-module ((ice-9 threads) #:select (current-thread))
  #:use-module ((system base compile) #:select (compile))
  #:use-module ((system vm trap-state) #:select (list-traps))
  #:export (trap-operation!))

;; From an operation to a pair of the maker of its procedures and its traps.
(define trapped (make-weak-key-hash-table))

(define (procedure-maker name)
  (compile `(lambda (call)
              (lambda arguments #((name . ,name)) (call arguments)))
           #:env the-root-module #:optimization-level 1))

(define (watcher operation entry)
  (define thread (current-thread))
  (lambda (next)
    (lambda arguments
      ;; Guile does not say when a trap is deleted, and only to its own thread.
      (when (and (eq? thread (current-thread))
                 (not (or-map (lambda (trap) (memv trap (list-traps)))
                              (cdr entry))))
        (hashq-remove! trapped operation)
        (remove-around! operation #f))
      (if (takes-scope? operation)
          (apply ((car entry) (lambda (given)
                                (apply next (car arguments) given)))
                 (cdr arguments))
          (apply ((car entry) (lambda (given) (apply next given)))
                 arguments)))))

(define (trap-operation! operation add-trap!)
  "Call ADD-TRAP! on a procedure that all calls of OPERATION go through until
the trap is deleted.  Return what it returns, the number of the trap."
  (let* ((entry (or (hashq-ref trapped operation)
                    (list (procedure-maker (%operation-name operation)))))
         (trap (add-trap! ((car entry) noop))))
    (set-cdr! entry (cons trap (cdr entry)))
    (hashq-set! trapped operation entry)
    (add-around! operation #f #f (watcher operation entry))
    trap))
