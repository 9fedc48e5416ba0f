;;; Whole programs: an interpreter, written in each way that there is.

(define-module (test-suite bench programs)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module (test-suite bench languages)
  #:use-module (test-suite bench measure)
  #:export (rows))

(define (type-name kind) (symbol-append '< kind '>))
(define (predicate kind) (symbol-append kind '?))
(define (accessor kind field) (symbol-append kind '- field))

(define (for-nodes language make)
  ;; MAKE gets a kind, and the expression that executes `node' of that kind.
  (map (match-lambda
         (((kind . fields) value)
          (make kind `(let ,(map (lambda (field)
                                   `(,field (,(accessor kind field) node)))
                                 fields)
                        ,value))))
       (first language)))

(define (record-types language)
  (map (match-lambda
         (((kind . fields) _)
          `(define-record-type ,(type-name kind) (,kind ,@fields)
             ,(predicate kind)
             ,@(map (lambda (field) (list field (accessor kind field)))
                    fields))))
       (first language)))

;; Slots are read by index, which is as fast as a record's accessor.
(define (goops-types language)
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
   (first language)))

;;; The ways.  Each takes a language, and returns a thunk that runs its program.

(define (interpreter language modules types definitions)
  (whole-program modules `(,@(types language) ,@definitions ,(second language))
                 `(execute program ,(third language))))

(define (separate-instances language)
  (for-nodes language
             (lambda (kind value)
               `(define-instance (Executable ,(predicate kind))
                  ((execute node memory) ,value)))))

(define (by-class language . options)
  (interpreter language '((predicate-classes)) record-types
               `((define-class (Executable a) ,@options (execute a _))
                 ,@(separate-instances language))))

(define (by-late-class language) (by-class language #:binding 'late))

(define (in-three-modules language)
  (let* ((class (module-file '((predicate-classes)) '(Executable execute)
                             '((define-class (Executable a) (execute a _)))))
         (instances (module-file `((predicate-classes) ,class) '(program)
                                 `(,@(record-types language)
                                   ,@(separate-instances language)
                                   ,(second language)))))
    (whole-program (list class instances) '()
                   `(execute program ,(third language)))))

(define (by-define-instances language)
  (interpreter language '((predicate-classes)) record-types
               `((define-class (Executable a) (execute a _))
                 (define-instances Executable
                   ,@(for-nodes language
                                (lambda (kind value)
                                  `((,(predicate kind))
                                    ((execute node memory) ,value))))))))

(define (by-overload language)
  (interpreter language '((predicate-classes overload)) record-types
               (for-nodes language
                          (lambda (kind value)
                            `(define/overload
                               (execute (node ,(predicate kind)) memory)
                               ,value)))))

(define (by-define/overloads language)
  (interpreter language '((predicate-classes overload)) record-types
               `((define/overloads execute
                   ,@(for-nodes language
                                (lambda (kind value)
                                  `(((node ,(predicate kind)) memory)
                                    ,value)))))))

(define (by-cond language)
  (interpreter language '() record-types
               `((define (execute node memory)
                   (cond ,@(for-nodes language
                                      (lambda (kind value)
                                        `((,(predicate kind) node) ,value))))))))

(define (by-goops language)
  (interpreter language '((oop goops)) goops-types
               (for-nodes language
                          (lambda (kind value)
                            `(define-method
                               (execute (node ,(type-name kind)) memory)
                               ,value)))))

(define (language-rows language)
  (map (match-lambda
         ((name ours peer)
          (row (format #f "~a nodes: ~a" (length (first language)) name)
            (compare-programs (ours language) (peer language)))))
       `(("a class, to GOOPS" ,by-class ,by-goops)
         ("a class, to cond" ,by-class ,by-cond)
         ("a class in three modules, to cond" ,in-three-modules ,by-cond)
         ("a late class, to cond" ,by-late-class ,by-cond)
         ("an overload, to cond" ,by-overload ,by-cond)
         ("define-instances, to cond" ,by-define-instances ,by-cond)
         ("define/overloads, to cond" ,by-define/overloads ,by-cond))))

;;; A walk over plain data, as in the paper.

(define leaf-counts
  '((pair? (+ (leaves (car x)) (leaves (cdr x))))
    (null? 0)
    (vector? (let sum ((i (vector-length x)) (total 0))
               (if (zero? i)
                   total
                   (sum (1- i) (+ total (leaves (vector-ref x (1- i))))))))
    (symbol? 1) (string? 1) (number? 1) (char? 1)))

(define (for-kinds make)
  (map (lambda (clause) (apply make clause)) leaf-counts))

(define (counting-leaves modules definitions)
  (whole-program modules
                 `(,@definitions
                   (define (page level)
                     (if (zero? level)
                         (list 'p "words" 12 #\. 0.5)
                         (list 'div (vector level (page (1- level)))
                               (cons 'id (page (1- level))) "gap"
                               (page (1- level)))))
                   (define site (page 10)))
                 '(leaves site)))

(define (plain-data-row name limit module declare . prologue)
  (row (format #f "plain data: ~a, to cond" name)
    (within limit
            (compare-programs
             (counting-leaves (list module) `(,@prologue ,@(for-kinds declare)))
             (counting-leaves
              '()
              `((define (leaves x)
                  (cond ,@(for-kinds (lambda (is? count)
                                       `((,is? x) ,count)))))))))))

(define (rows)
  "Return the rows about whole programs."
  (append
   (append-map language-rows (list fibonacci collatz))
   (list (plain-data-row "a class" 2.75 '(predicate-classes)
                         (lambda (is? count)
                           `(define-instance (Tree ,is?) ((leaves x) ,count)))
                         '(define-class (Tree a) (leaves a)))
         (plain-data-row "an overload" 3 '(predicate-classes overload)
                         (lambda (is? count)
                           `(define/overload (leaves (x ,is?)) ,count))))))
