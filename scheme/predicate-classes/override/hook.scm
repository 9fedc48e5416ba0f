;;; Reading an operation's hook (tables/class.h).  It is #f, or a pair of the
;;; composition of its around methods and their list, the outermost first.

(define-module (predicate-classes override hook)
  #:export (around-key around-maker around-site hook-arounds make-around))

(define (make-around key site maker)
  "Return an around method, of what the accessors return."
  (vector key site maker))

(define (around-key around)
  "Return the key of AROUND: a symbol, or #f for the debugger's."
  (vector-ref around 0))

(define (around-site around)
  "Return the site of AROUND's declaration."
  (vector-ref around 1))

(define (around-maker around)
  "Return the procedure that makes the method of AROUND from the next one."
  (vector-ref around 2))

(define (hook-arounds hook)
  "Return the list of the around methods in HOOK."
  (if hook (cdr hook) '()))
