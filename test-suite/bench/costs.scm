;;; The cost of everything but a single call.

(define-module (test-suite bench costs)
  #:use-module (ice-9 popen)
  #:use-module (srfi srfi-1)
  #:use-module (system base compile)
  #:use-module (test-suite bench measure)
  #:export (bench-costs))

(define (compare name target ours peer)
  (let ((times (best-times ours peer)))
    (report name (* 1e3 (first times)) (* 1e3 (second times)) target)))

(define (timed thunk)
  (lambda () (seconds thunk)))

(define (guile . forms)
  ;; Run FORMS in a new process and return the datum that it writes.
  (let* ((port (open-pipe* OPEN_READ (getenv "GUILE") "--no-auto-compile" "-c"
                           (string-join (map object->string forms))))
         (result (read port)))
    (unless (zero? (close-pipe port))
      (error "a benchmark's process failed" forms))
    result))

(define (bench-sorting)
  (let* ((module (make-workspace '(predicate-classes prelude)))
         (state (seed->random-state 1))
         (numbers (list-tabulate 100000 (lambda (_) (random 1000000 state))))
         (ours (compiled module '(lambda (xs) (sorted xs)))))
    (unless (equal? (ours numbers) (sort numbers <))
      (error "sorted and sort disagree"))
    (compare "sorted on 100,000 integers, to sort with <" 1.0
             (timed (lambda () (ours numbers)))
             (timed (lambda () (sort numbers <))))))

(define (bench-arithmetic)
  (define (loop . modules)
    (let ((run (compiled (apply make-workspace modules)
                         '(lambda (count factor)
                            (let loop ((i 0) (sum 0))
                              (if (< i count)
                                  (loop (+ i 1) (+ sum (* i factor)))
                                  sum))))))
      (timed (lambda () (run 10000000 3)))))
  (compare "a fixnum loop with our + and *, to Guile's" 1.5
           (loop '(predicate-classes arithmetic)) (loop)))

(define (bench-start)
  ;; Timed by the child's parent shell, for forking this large process is slow.
  (define (start module)
    (let ((script (format #f "for i in 1 2 3 4 5 6 7 8 9 10; do \"$GUILE\" \
--no-auto-compile -c '(use-modules ~s)' || exit; done" module)))
      (lambda ()
        (guile '(define start (get-internal-real-time))
               `(unless (zero? (system ,script)) (exit 1))
               '(write (/ (- (get-internal-real-time) start)
                          10.0 internal-time-units-per-second))))))
  (compare "starting Guile with the module, to with GOOPS" 1.0
           (start '(predicate-classes)) (start '(oop goops))))

(define (bench-compiling)
  (let ((module (make-workspace '(predicate-classes))))
    (define (sites operator)
      (let ((form `(list ,@(map (lambda (i) `(lambda (x) (+ ,i (,operator x))))
                                (iota 300)))))
        (timed (lambda () (compile form #:env module #:to 'bytecode)))))
    (compiled module '(define-class (Kind a) (kind a)) '(define (plain x) x))
    (compare "compiling 300 call sites, to plain calls" 3.0
             (sites 'kind) (sites 'plain))))

(define (bench-declaring overlap)
  (let* ((declare
          (compiled (make-workspace '(predicate-classes))
                    `(lambda (types)
                       (let-class (((Kind a) #:overlap ,overlap (kind a)))
                         (for-each (lambda (type)
                                     (define-instance (Kind type)
                                       ((kind x) type))
                                     (kind ((record-constructor type))))
                                   types)))))
         ;; The smaller side is the mean of ten in a row.  One alone would end
         ;; before the collector runs, and so not pay for its garbage.
         (run (lambda (count)
                (let ((types (list-tabulate
                              count (lambda (_) (make-record-type 'type '()))))
                      (repeats (/ 10000 count)))
                  (lambda ()
                    (/ (seconds (lambda ()
                                  (for-each declare (make-list repeats types))))
                       repeats))))))
    (compare (format #f "declaring 10,000 instances, to 1,000: ~a" overlap) 15
             (run 10000) (run 1000))))

(define (bench-heap)
  (define (heap-after count)
    (guile '(use-modules (predicate-classes) (system base compile))
           '(define-class (Kind a) (kind a))
           `((compile '(lambda (count)
                         (do ((i 0 (1+ i))) ((= i count))
                           (let-instance (((Kind integer?) ((kind x) i)))
                             (kind i))))
                      #:env (current-module))
             ,count)
           '(gc)
           '(write (/ (assq-ref (gc-stats) 'heap-size) 1e6))))
  (heading "megabytes")
  (report "heap after a million let-instance entries, to 100,000"
          (heap-after 1000000) (heap-after 100000) 1.5))

(define (bench-costs)
  "Print the rows that are not about a single call."
  (heading "milliseconds")
  (bench-sorting)
  (bench-arithmetic)
  (bench-start)
  (bench-compiling)
  (bench-declaring 'newest)
  (bench-declaring 'most-specific)
  (bench-heap))
