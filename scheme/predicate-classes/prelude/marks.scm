;;; Finding cycles while showing.  A container is marked while its elements are
;;; shown.  The marks are in a fluid, so that they reach through users' methods.
;;;
;;; They reach exception handlers and the REPL's error prompt too, which may
;;; show the same data anew.  So a mark alone proves no cycle: the container
;;; must also hold itself.

(define-module (predicate-classes prelude marks)
  #:autoload (predicate-classes prelude cycles) (make-cycle-test)
  #:export (call-with-marker circular unless-circular))

(define circular "#<circular>")

;; #(marks cycle-test), or #f outside `show'.  MARKS counts how many times
;; each container is being shown.
(define current-state (make-thread-local-fluid #f))

;; A cycle may pass through a closure, where it cannot be seen.  So a container
;; that is shown this often inside itself counts as one after all.
(define patience 16)

(define (cycle? state x count)
  (unless (vector-ref state 1)
    (vector-set! state 1 (make-cycle-test)))
  (when (>= count patience)
    (vector-set! state 1 (const #t)))
  ((vector-ref state 1) x))

(define (call-with-state procedure)
  (let ((state (fluid-ref current-state)))
    (if state
        (procedure state)
        (with-fluids ((current-state (vector (make-hash-table) #f)))
          (call-with-state procedure)))))

(define (call-with-marker procedure)
  "Call PROCEDURE with `mark!', which is false for a container that is inside
itself.  The marks go when PROCEDURE returns or escapes."
  (call-with-state
   (lambda (state)
     (let ((marks (vector-ref state 0))
           (marked '()))
       (define (mark! x)
         (let* ((entry (hashq-create-handle! marks x 0))
                (count (cdr entry)))
           (and (or (zero? count) (not (cycle? state x count)))
                (begin
                  (set-cdr! entry (1+ count))
                  (set! marked (cons entry marked))
                  #t))))
       (define (count-all! change)
         (for-each (lambda (entry) (set-cdr! entry (+ (cdr entry) change)))
                   marked))
       (dynamic-wind (lambda () (count-all! 1))
                     (lambda () (procedure mark!))
                     (lambda () (count-all! -1)))))))

(define (unless-circular x port thunk)
  "Call THUNK to show the container X on PORT, unless X is inside itself."
  (call-with-marker (lambda (mark!)
                      (if (mark! x) (thunk) (display circular port)))))
