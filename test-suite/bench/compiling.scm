;;; The time that it takes to compile a program, and to start it.

(define-module (test-suite bench compiling)
  #:use-module (system base compile)
  #:use-module (test-suite bench measure)
  #:export (rows))

(define (compiling module form)
  (lambda ()
    (seconds (lambda ()
               (compile form #:env module #:to 'bytecode #:warning-level 0)))))

(define (call-sites)
  (define module (make-workspace '(predicate-classes)))
  (define (sites operator)
    (compiling module
               `(list ,@(map (lambda (i) `(lambda (x) (+ ,i (,operator x))))
                             (iota 300)))))
  (compiled module '(define-class (Kind a) (kind a)) '(define (plain x) x))
  (compare-seconds (sites 'kind) (sites 'plain)))

(define (separate clauses)
  (map (lambda (clause) `(define-instance (Heavy ,@(car clause)) ,@(cdr clause)))
       clauses))

(define (in-one-form clauses) `((define-instances Heavy ,@clauses)))

(define (instances arrange)
  (define (side header arrange define-one)
    (let ((module (make-workspace '(predicate-classes))))
      (set-module-declarative?! module #t)
      (for-each (lambda (i)
                  (eval `(define-record-type ,(numbered 'type i)
                           (,(numbered 'make i) part) ,(numbered 'is i)
                           (part ,(numbered 'part i)))
                        module))
                (iota 50))
      (compiling module
                 `(begin
                    ,header
                    ,@(arrange
                       (map (lambda (i)
                              (define-one i
                                `(+ ,i (weight (,(numbered 'part i) x)))))
                            (iota 50)))))))
  (compare-seconds
   (side '(define-class (Heavy a) (weight a)) arrange
         (lambda (i body) `((,(numbered 'is i)) ((weight x) ,body))))
   ;; Unknown to the compiler, so that the peer's bodies keep their call.
   (side '(define weight (module-ref (current-module) 'identity)) identity
         (lambda (i body) `(define (,(numbered 'weight i) x) ,body)))))

(define (starting module)
  ;; Timed by the child's parent, for forking this large process is slow.
  (let ((script (format #f "for i in 1 2 3 4 5 6 7 8 9 10; do \"$GUILE\" \
--no-auto-compile -c '(use-modules ~s)' || exit; done" module)))
    (lambda ()
      (in-new-guile '(define start (get-internal-real-time))
                    `(unless (zero? (system ,script)) (exit 1))
                    '(write (/ (- (get-internal-real-time) start)
                               10.0 internal-time-units-per-second))))))

(define (rows)
  "Return the rows about compiling and start-up."
  (list (row "compiling 300 call sites, to plain calls" (call-sites))
        (row "compiling 50 instances, to procedures" (instances separate))
        (row "  the same in one define-instances" (instances in-one-form))
        (row "starting Guile with the module, to with GOOPS"
          (compare-seconds (starting '(predicate-classes))
                           (starting '(oop goops))))))
