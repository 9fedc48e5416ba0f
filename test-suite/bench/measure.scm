;;; The method of the benchmark: sides alternate, and each keeps its best time.

(define-module (test-suite bench measure)
  #:use-module (ice-9 format)
  #:use-module (srfi srfi-1)
  #:use-module (system base compile)
  #:export (argument-count
            best-times
            call-loop
            compiled
            heading
            make-workspace
            mixed
            nanoseconds-per-call
            report
            seconds))

(define runs 7)
(define argument-count 1024)
(define random-state (seed->random-state 2005))

(define (make-workspace . modules)
  "Return a new module that imports MODULES."
  (let ((module (make-fresh-user-module)))
    (eval `(use-modules ,@modules) module)
    module))

(define (compiled module . forms)
  "Compile and run each of FORMS in MODULE, and return the last value."
  (fold (lambda (form _) (compile form #:env module #:warning-level 0)) #f
        forms))

(define (mixed count)
  "Return `argument-count' integers below COUNT, at random."
  (list-tabulate argument-count (lambda (_) (random count random-state))))

(define (seconds thunk)
  "Return how long THUNK takes."
  (let ((start (get-internal-real-time)))
    (thunk)
    (/ (- (get-internal-real-time) start) 1.0 internal-time-units-per-second)))

(define (best-times . measurements)
  "Call the thunks MEASUREMENTS in turn, again and again; return each one's
least result."
  (apply map min
         (list-tabulate runs
                        (lambda (_)
                          (map-in-order (lambda (measure) (gc) (measure))
                                        measurements)))))

(define (call-loop module call . arguments)
  "Return a procedure of a number of rounds.  A round adds up the form CALL,
with x and y bound to the successive elements of the lists ARGUMENTS."
  (let ((loop (compiled module
                        `(lambda (xs ys rounds)
                           (do ((round 0 (1+ round))
                                (sum 0 (do ((i 0 (1+ i))
                                            (sum 0 (let ((x (vector-ref xs i))
                                                         (y (vector-ref ys i)))
                                                     (+ sum ,call))))
                                           ((= i ,argument-count) sum))))
                               ((= round rounds) sum)))))
        (xs (list->vector (first arguments)))
        (ys (list->vector (last arguments))))
    (lambda (rounds) (loop xs ys rounds))))

(define (nanoseconds-per-call . loops)
  "Return the best time per call of each of LOOPS, which must agree on the sum."
  (unless (apply = (map (lambda (loop) (loop 20)) loops))
    (error "the sides of a benchmark compute different results"))
  (apply best-times
         (map (lambda (loop)
                ;; About 30 ms for each side.
                (let ((rounds (1+ (inexact->exact
                                   (round (/ 0.3 (seconds (lambda ()
                                                            (loop 10)))))))))
                  (lambda ()
                    (/ (* 1e9 (seconds (lambda () (loop rounds))))
                       rounds argument-count))))
              loops)))

(define (heading unit)
  "Start a table whose figures are in UNIT."
  (format #t "~%~54a ~8@a ~8@a ~7@a ~7@a~%" unit "ours" "peer" "ratio"
          "target"))

(define* (report name ours peer #:optional target)
  "Print a row."
  (format #t "~54a ~8,1f ~8,1f ~7,3f ~7@a~a~%" name ours peer (/ ours peer)
          (or target "")
          (if (and target (> (/ ours peer) target)) "  missed" ""))
  (force-output))
