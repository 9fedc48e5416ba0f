;;; Which values hold themselves, by Tarjan's strongly connected components.

(define-module (predicate-classes prelude cycles)
  #:use-module (predicate-classes prelude parts)
  #:use-module ((srfi srfi-1) #:select (fold))
  #:export (make-cycle-test))

(define (make-cycle-test)
  "Return a predicate of the values that lie on a cycle.  All its calls together
read each value once."
  ;; A value has its number while it is on the stack, and then its answer.
  (let ((states (make-hash-table)) (stack '()) (count 0))
    (define (settle! root answer)
      (let ((top (car stack)))
        (set! stack (cdr stack))
        (hashq-set! states top answer)
        (unless (eq? top root) (settle! root answer))))
    ;; Return the least number on the stack that X reaches, or #f.
    (define (visit x)
      (let ((state (hashq-ref states x 'new)))
        (if (eq? state 'new)
            (let ((parts (parts x)))
              (and (pair? parts) (enter x parts)))
            (and (number? state) state))))
    (define (enter x parts)
      (let ((number count))
        (set! count (1+ count))
        (set! stack (cons x stack))
        (hashq-set! states x number)
        (let ((least (fold (lambda (part least)
                             (min least (or (visit part) least)))
                           (1+ number) parts)))
          (cond ((< least number) least)
                (else (settle! x (= least number)) #f)))))
    (lambda (x)
      (visit x)
      (eq? (hashq-ref states x) #t))))
