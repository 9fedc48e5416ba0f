;;; Showing values as text.

(define-module (predicate-classes prelude show)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes prelude derivations)
  #:use-module (predicate-classes prelude deriving)
  #:use-module (predicate-classes prelude layout)
  #:use-module (predicate-classes prelude marks)
  #:use-module (predicate-classes types)
  #:autoload (predicate-classes prelude goops) (set-goops-printer!)
  #:autoload (predicate-classes prelude write) (write-at-any-depth
                                                write-unless-deep)
  #:export (Show show show-to print-with-show! show-fields))

(define (written-by write-to)
  (let ((port (open-output-string)))
    (write-to port)
    (get-output-string port)))

;; The value that `show' has left to `write'.
(define left-to-write (make-thread-local-fluid #f))

(define-class (Show a)
  "Values that can be shown as text."
  #:minimal ((show) (show-to))
  ((show a "Return the value as a string.")
   (lambda (x) (written-by (lambda (port) (show-to x port)))))
  ((show-to a _ "Write the value to the port.")
   (lambda (x port) (display (show x) port))))

;; Both methods, for the reason given at `define-equalities'.
(define-syntax-rule (define-printers ((predicate x port) writing) ...)
  (define-instances Show
    ((predicate)
     ((show x) (written-by (lambda (port) writing)))
     ((show-to x port) writing))
    ...))

(define-printers
  ((anything? x port)
   (if (or (symbol? x) (string? x) (char? x) (null? x) (keyword? x)
           (boolean? x) (number? x))
       (write x port)
       (with-fluids ((left-to-write x))
         (write-at-any-depth x port))))

  ((pair? x port)
   (call-with-marker
    (lambda (mark!)
      (define (show-elements pair)
        (show-to (car pair) port)
        (let ((tail (cdr pair)))
          (cond ((eq? tail '()))
                ((not (pair? tail)) (display " . " port) (show-to tail port))
                ((mark! tail) (display " " port) (show-elements tail))
                (else (display " . " port) (display circular port)))))
      (cond ((mark! x) (display "(" port) (show-elements x) (display ")" port))
            (else (display circular port))))))

  ((vector? x port)
   (unless-circular x port
                    (lambda ()
                      (display "#(" port)
                      (do ((index 0 (1+ index))) ((= index (vector-length x)))
                        (unless (zero? index) (display " " port))
                        (show-to (vector-ref x index) port))
                      (display ")" port)))))

(define-qualified (show-fields x port layout) (Show)
  "Show the record X on PORT by LAYOUT."
  (let* ((record (as-shown-record x layout))
         (layout (layout-for record layout)))
    (unless-circular x port
                     (lambda ()
                       (let loop ((labels (layout-labels layout))
                                  (indices (layout-indices layout)))
                         (display (car labels) port)
                         (unless (null? indices)
                           (show-to (struct-ref record (car indices)) port)
                           (loop (cdr labels) (cdr indices))))))))

(define-derivation (Show fields)
  ((show x) (written-by (lambda (port) (show-fields x port this-layout))))
  ((show-to x port) (show-fields x port this-layout)))

(define (print-by-show x port as-before)
  (if (eq? x (fluid-ref left-to-write))
      (as-before)
      ;; PORT is a wrapper that few procedures accept.
      (write-unless-deep x port (lambda (x) (show x)))))

(define (set-record-printer! type)
  (let ((former (struct-ref type vtable-index-printer)))
    (unless (procedure-property former 'by-show?)
      (struct-set! type vtable-index-printer
                   (lambda (record port)
                     #((by-show? . #t))
                     (print-by-show record port
                                    (lambda () (former record port))))))))

(define (print-with-show! type)
  "Make `write' and `display', and so the REPL, print the values of TYPE, a
record type or a GOOPS class, by `show'.  Where that leaves one to `write', it
prints as it did before."
  (cond ((record-type? type) (set-record-printer! type))
        ((derivable-type? type) (set-goops-printer! type print-by-show))
        (else (scm-error 'wrong-type-arg "print-with-show!" "expected a record \
type or a class of GOOPS objects; give the type, not its predicate" '() #f))))
