;;; Calling an overload.  Its methods take no scope.

(define-module (predicate-classes overload dispatch)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel run dispatch)
  #:export (call-next-specialisation overload-dispatcher overload-driver))

(define (overload-driver operation plan)
  "Like `operation-driver', for an overload."
  (lambda/dispatch () "Call the specialisation." outcome-method
                   operation plan #f #f))

(define call-next-specialisation
  (lambda/dispatch (after) "Call the best specialisation after AFTER."
                   outcome-method
                   (%class-operation (%instance-class after) #f) #f #f after))

;;; An overload is a closure.  Guile prints its clauses, so it has few.

(define-syntax-rule (call-chosen choose operation argument ...)
  ((choose operation #f argument ...) argument ...))

(define absent (list 'absent))

(define (overload-dispatcher operation)
  "Return the procedure that is the overload whose operation is OPERATION."
  (let ((probe-1 (%operation-probe operation 1 0))
        (probe-2 (%operation-probe operation 2 0))
        (probe-3 (%operation-probe operation 3 0)))
    (define (call-long a b c d e f g z)
      (cond ((pair? z)
             (let ((arguments (cons* a b c d e f g z)))
               (apply (%choose/list operation #f arguments) arguments)))
            ((eq? f absent) (call-chosen %choose operation a b c d e))
            ((eq? g absent) (call-chosen %choose operation a b c d e f))
            (else (call-chosen %choose operation a b c d e f g))))
    (case-lambda*
      ((a b)
       (call-probed probe-2 #f a (a b) (call-chosen %choose-2 operation a b)))
      ((a) (call-probed probe-1 #f a (a) (call-chosen %choose-1 operation a)))
      ((a b c)
       (call-probed probe-3 #f a (a b c)
                    (call-chosen %choose-3 operation a b c)))
      ((a b c d) (call-chosen %choose-4 operation a b c d))
      ((#:optional (a absent) b c d e (f absent) (g absent) . z)
       (if (eq? a absent)
           (call-chosen %choose operation)
           (call-long a b c d e f g z))))))
