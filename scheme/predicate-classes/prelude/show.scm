;;; Showing values as text.

(define-module (predicate-classes prelude show)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes types)
  #:export (Show show show-to define-printer unless-circular))

(define (written-by write-to)
  (let ((port (open-output-string)))
    (write-to port)
    (get-output-string port)))

(define-class (Show a)
  "Values that can be shown as text."
  #:minimal ((show) (show-to))
  ((show a "Return the value as a string.")
   (lambda (x) (written-by (lambda (port) (show-to x port)))))
  ((show-to a _ "Write the value to the port.")
   (lambda (x port) (display (show x) port))))

;; Both methods, for the reason given at `define-equality'.
(define-syntax-rule (define-printer (predicate x port) writing)
  "Declare an instance of Show in which WRITING writes X to PORT."
  (define-instance (Show predicate)
    ((show x) (written-by (lambda (port) writing)))
    ((show-to x port) writing)))

;;; Cycles.  A container is marked while its elements are shown.  The marks are
;;; in a fluid, so that they reach through users' methods.

(define current-marks (make-fluid #f))

(define (call-with-marks procedure)
  (let ((marks (fluid-ref current-marks)))
    (if marks
        (procedure marks)
        (with-fluid* current-marks (make-hash-table)
          (lambda () (call-with-marks procedure))))))

;; PROCEDURE gets `mark!', which is false for a container that has a mark
;; already.  The marks go when it returns or escapes.
(define (call-with-marker procedure)
  (call-with-marks
   (lambda (marks)
     (let ((marked '()))
       (dynamic-wind
         (lambda () (for-each (lambda (x) (hashq-set! marks x #t)) marked))
         (lambda ()
           (procedure (lambda (x)
                        (and (not (hashq-ref marks x))
                             (hashq-set! marks x #t)
                             (set! marked (cons x marked))))))
         (lambda () (for-each (lambda (x) (hashq-remove! marks x)) marked)))))))

(define circular "#<circular>")

(define (unless-circular x port thunk)
  "Call THUNK to show the container X on PORT, unless X is inside itself."
  (call-with-marker (lambda (mark!)
                      (if (mark! x) (thunk) (display circular port)))))

;;; Instances.

(define-printer (anything? x port) (write x port))

(define-qualified (show-elements pair port mark!) (Show)
  (show-to (car pair) port)
  (let ((tail (cdr pair)))
    (cond ((eq? tail '()))
          ((not (pair? tail)) (display " . " port) (show-to tail port))
          ((mark! tail) (display " " port) (show-elements tail port mark!))
          (else (display " . " port) (display circular port)))))

(define-printer (pair? x port)
  (call-with-marker
   (lambda (mark!)
     (cond ((mark! x)
            (display "(" port)
            (show-elements x port mark!)
            (display ")" port))
           (else (display circular port))))))

(define-printer (vector? x port)
  (unless-circular x port
                   (lambda ()
                     (display "#(" port)
                     (do ((index 0 (1+ index))) ((= index (vector-length x)))
                       (unless (zero? index) (display " " port))
                       (show-to (vector-ref x index) port))
                     (display ")" port))))
