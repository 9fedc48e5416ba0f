;;; The method of the benchmark: sides alternate, and each keeps its best time.
;;;
;;; Whatever is timed is compiled here, so these files need not be, and can run
;;; with any build of the library.

(define-module (test-suite bench measure)
  #:use-module (ice-9 popen)
  #:use-module (srfi srfi-1)
  #:use-module (system base compile)
  #:export (call-loop
            compare-calls
            compare-programs
            compare-seconds
            compiled
            growth
            in-new-guile
            make-workspace
            mixed
            module-file
            numbered
            row
            seconds
            whole-program
            within))

(define runs 7)
;; A processor's branch predictor learns a few thousand by heart.
(define argument-count 65536)

(define-syntax-rule (row name body ...)
  "Return a row.  If it is chosen, BODY returns a list of the unit, our figure
and the peer's."
  (cons name (lambda () body ...)))

(define (within limit figures)
  "Return a row's FIGURES, with the LIMIT that their ratio should keep."
  (append figures (list limit)))

;;; Making the sides.

(define (numbered prefix index)
  "Return the symbol PREFIX, followed by INDEX."
  (symbol-append prefix (string->symbol (number->string index))))

(define (make-workspace . modules)
  "Return a new module that imports SRFI 9 and MODULES."
  (let ((module (make-fresh-user-module)))
    (eval `(use-modules (srfi srfi-9) ,@modules) module)
    module))

(define (compiled module . forms)
  "Compile and run each of FORMS in MODULE, and return the last value."
  (fold (lambda (form _) (compile form #:env module #:warning-level 0)) #f
        forms))

(define (module-file modules exports forms)
  "Compile and load FORMS as the file of a new module, and return its name.  It
imports SRFI 9 and MODULES, and has the EXPORTS."
  (let* ((name (list (gensym "bench")))
         (directory (mkdtemp (string-append (or (getenv "TMPDIR") "/tmp")
                                            "/bench-XXXXXX")))
         (source (string-append directory "/module.scm"))
         (object (string-append directory "/module.go")))
    (call-with-output-file source
      (lambda (port)
        (for-each (lambda (form) (write form port) (newline port))
                  `((define-module ,name #:export ,exports)
                    (use-modules (srfi srfi-9) ,@modules)
                    ,@forms))))
    (compile-file source #:output-file object #:warning-level 0)
    (save-module-excursion (lambda () (load-compiled object)))
    (for-each delete-file (list source object))
    (rmdir directory)
    name))

(define (whole-program modules definitions work)
  "Return a thunk that evaluates the form WORK.  It stands after DEFINITIONS in
the file of a module that imports MODULES."
  (module-ref (resolve-interface
               (module-file modules '(the-work)
                            `(,@definitions (define (the-work) ,work))))
              'the-work))

(define (mixed count)
  "Return an integer below COUNT for each call of a round.  They are random,
but the same each time."
  (let ((state (seed->random-state 2005)))
    (list-tabulate argument-count (lambda (_) (random count state)))))

(define (call-loop module call . arguments)
  "Return a procedure of a number of rounds.  A round adds up the form CALL,
with x, y, z and w bound to the successive elements of the lists ARGUMENTS."
  (let* ((variables (take '(x y z w) (length arguments)))
         (vectors (take '(xs ys zs ws) (length arguments)))
         (term `(let ,(map (lambda (x xs) `(,x (vector-ref ,xs i)))
                           variables vectors)
                  ,call))
         (loop (compiled module
                         `(lambda (rounds ,@vectors)
                            (do ((round 0 (1+ round))
                                 (sum 0 (do ((i 0 (1+ i))
                                             (sum 0 (+ sum ,term)))
                                            ((= i ,argument-count) sum))))
                                ((= round rounds) sum)))))
         (arguments (map list->vector arguments)))
    (lambda (rounds) (apply loop rounds arguments))))

(define (in-new-guile . forms)
  "Run FORMS in a new process, and return the datum that it writes."
  (let* ((port (open-pipe* OPEN_READ (getenv "GUILE") "--no-auto-compile" "-c"
                           (string-join (map object->string forms))))
         (result (read port)))
    (unless (zero? (close-pipe port))
      (error "a benchmark's process failed" forms))
    result))

;;; Timing them.

(define (seconds thunk)
  "Return how long THUNK takes."
  (let ((start (get-internal-real-time)))
    (thunk)
    (/ (- (get-internal-real-time) start) 1.0 internal-time-units-per-second)))

(define (best . measurements)
  (apply map min
         (list-tabulate runs
                        (lambda (_)
                          (map-in-order (lambda (measure) (gc) (measure))
                                        measurements)))))

(define (assert-same ours peer)
  (unless (equal? ours peer)
    (error "the sides compute different results")))

(define (compare-seconds ours peer)
  "Return a row's figures, from thunks that return a number of seconds."
  (cons "ms" (map (lambda (time) (* 1e3 time)) (best ours peer))))

;; The smaller side is the mean of ten in a row.  One alone would end before the
;; collector runs, and so not pay for its garbage.
(define (growth count seconds-for)
  "Return a row's figures, from the SECONDS-FOR COUNT and for a tenth of it."
  (compare-seconds
   (lambda () (seconds-for count))
   (lambda () (/ (apply + (map seconds-for (make-list 10 (/ count 10)))) 10))))

(define (compare-programs ours peer)
  "Return a row's figures, from thunks that must return the same."
  (assert-same (ours) (peer))
  (compare-seconds (lambda () (seconds ours)) (lambda () (seconds peer))))

(define (compare-calls ours peer)
  "Return a row's figures, from `call-loop's that must find the same sum."
  (define (per-call loop)
    ;; About 30 ms at a time.
    (let ((rounds (inexact->exact
                   (ceiling (/ 0.03 (seconds (lambda () (loop 1))))))))
      (lambda ()
        (/ (* 1e9 (seconds (lambda () (loop rounds)))) rounds argument-count))))
  (assert-same (ours 1) (peer 1))
  (cons "ns" (best (per-call ours) (per-call peer))))
