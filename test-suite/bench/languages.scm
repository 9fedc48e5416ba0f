;;; Two small languages for the benchmark to interpret, each with a program.
;;;
;;; A language is a list of its nodes, the definition of `program', and the
;;; `memory' to start with.  A node is its constructor, and its value given its
;;; fields.

(define-module (test-suite bench languages)
  #:export (collatz
            fibonacci))

;; Seven kinds of node.  The memory is the argument of the one function.
(define fibonacci
  '((((constant value) value)
     ((argument) memory)
     ((sum left right) (+ (execute left memory) (execute right memory)))
     ((less left right) (- (execute left memory) (execute right memory)))
     ((below left right) (< (execute left memory) (execute right memory)))
     ((choice test yes no)
      (if (execute test memory) (execute yes memory) (execute no memory)))
     ((again operand) (execute program (execute operand memory))))
    (define program
      (let ((n (argument)) (one (constant 1)) (two (constant 2)))
        (choice (below n two) n
                (sum (again (less n one)) (again (less n two))))))
    25))

;; Ten kinds, more than a probe holds.  It counts the steps of the sequences
;; that start below 1,500.
(define collatz
  '((((constant value) value)
     ((fetch slot) (vector-ref memory slot))
     ((store slot source) (vector-set! memory slot (execute source memory)))
     ((sum left right) (+ (execute left memory) (execute right memory)))
     ((half operand) (ash (execute operand memory) -1))
     ((odd operand) (eqv? 1 (logand (execute operand memory) 1)))
     ((below left right) (< (execute left memory) (execute right memory)))
     ((choice test yes no)
      (if (execute test memory) (execute yes memory) (execute no memory)))
     ((then one other) (begin (execute one memory) (execute other memory)))
     ((repeat test body)
      (do () ((not (execute test memory))) (execute body memory))))
    (define program
      (let ((start (fetch 0)) (n (fetch 1)) (steps (fetch 2))
            (one (constant 1)))
        (then (repeat
               (below start (constant 1500))
               (then (then (store 1 start) (store 0 (sum start one)))
                     (repeat (below one n)
                             (then (store 1 (choice (odd n)
                                                    (sum (sum n n) (sum n one))
                                                    (half n)))
                                   (store 2 (sum steps one))))))
              steps)))
    (vector 1 0 0)))
