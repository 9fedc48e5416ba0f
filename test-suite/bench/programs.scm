;;; A whole program: an interpreter of ten kinds of node, which counts the steps
;;; of the Collatz sequences that start below 1,500.

(define-module (test-suite bench programs)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module (test-suite bench measure)
  #:export (rows))

;; The constructor, and the value of such a node given its fields.
(define nodes
  '(((constant value) value)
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
     (do () ((not (execute test memory))) (execute body memory)))))

(define collatz
  '(define collatz
     (let ((start (fetch 0)) (n (fetch 1)) (steps (fetch 2)) (one (constant 1)))
       (then (repeat
              (below start (constant 1500))
              (then (then (store 1 start) (store 0 (sum start one)))
                    (repeat (below one n)
                            (then (store 1 (choice (odd n)
                                                   (sum (sum n n) (sum n one))
                                                   (half n)))
                                  (store 2 (sum steps one))))))
             steps))))

(define (type-name kind) (symbol-append '< kind '>))
(define (predicate kind) (symbol-append kind '?))
(define (accessor kind field) (symbol-append kind '- field))

(define (for-nodes make)
  ;; MAKE gets a kind, and the expression that executes `node' of that kind.
  (map (match-lambda
         (((kind . fields) value)
          (make kind `(let ,(map (lambda (field)
                                   `(,field (,(accessor kind field) node)))
                                 fields)
                        ,value))))
       nodes))

(define record-types
  (map (match-lambda
         (((kind . fields) _)
          `(define-record-type ,(type-name kind) (,kind ,@fields)
             ,(predicate kind)
             ,@(map (lambda (field) (list field (accessor kind field)))
                    fields))))
       nodes))

;; Slots are read by index, which is as fast as a record's accessor.
(define goops-types
  (append-map
   (match-lambda
     (((kind . fields) _)
      `((define-class ,(type-name kind) ()
          ,@(map (lambda (field)
                   `(,field #:init-keyword ,(symbol->keyword field)))
                 fields))
        (define (,kind ,@fields)
          (make ,(type-name kind)
            ,@(append-map (lambda (field) (list (symbol->keyword field) field))
                          fields)))
        ,@(map (lambda (field index)
                 `(define-syntax-rule (,(accessor kind field) node)
                    (struct-ref node ,index)))
               fields (iota (length fields))))))
   nodes))

(define (interpreter modules types definitions)
  (delay (whole-program modules `(,@types ,@definitions ,collatz)
                        '(execute collatz (vector 1 0 0)))))

(define (with-class . options)
  (interpreter '((predicate-classes)) record-types
               `((define-class (Executable a) ,@options (execute a _))
                 ,@(for-nodes (lambda (kind value)
                                `(define-instance (Executable ,(predicate kind))
                                   ((execute node memory) ,value)))))))

(define class (with-class))
(define late-class (with-class #:binding 'late))

(define overload
  (interpreter '((predicate-classes overload)) record-types
               (for-nodes (lambda (kind value)
                            `(define/overload
                               (execute (node ,(predicate kind)) memory)
                               ,value)))))

(define by-hand
  (interpreter '() record-types
               `((define (execute node memory)
                   (cond ,@(for-nodes
                            (lambda (kind value)
                              `((,(predicate kind) node) ,value))))))))

(define goops
  (interpreter '((oop goops)) goops-types
               (for-nodes (lambda (kind value)
                            `(define-method
                               (execute (node ,(type-name kind)) memory)
                               ,value)))))

(define (rows)
  "Return the rows about whole programs."
  (map (match-lambda
         ((name ours peer)
          (row name (compare-programs (force ours) (force peer)))))
       `(("an interpreter by a class, to cond" ,class ,by-hand)
         ("an interpreter by an overload, to cond" ,overload ,by-hand)
         ("an interpreter by a class, to GOOPS" ,class ,goops)
         ("an interpreter by an overload, to GOOPS" ,overload ,goops)
         ("an interpreter by a late class, to an overload"
          ,late-class ,overload))))
