;;; `write' for data of any depth.  Guile's recurs on the C stack and does not
;;; check it.

(define-module (predicate-classes prelude write)
  #:use-module (ice-9 binary-ports)
  #:use-module ((ice-9 control) #:select (let/ec))
  #:use-module ((predicate-classes prelude layout) #:select (type-name))
  #:use-module (predicate-classes prelude marks)
  #:use-module (predicate-classes prelude parts)
  #:use-module (rnrs bytevectors)
  #:use-module ((srfi srfi-1) #:select (any fold))
  #:use-module (srfi srfi-9)
  #:export (write-at-any-depth write-unless-deep))

(define (small? x)
  (positive?
   (let spend ((x x) (fuel 200))
     (cond ((or (<= fuel 0) (promise? x)) 0) ;whose value `write' shows
           ((hash-table? x) fuel)            ;whose entries it does not
           ((and (array? x) (eq? (array-type x) #t)
                 (> (apply * (map (lambda (bounds) (- 1 (apply - bounds)))
                                  (array-shape x)))
                    fuel))
            0)
           (else (fold spend (1- fuel) (parts x)))))))

(define (stack-limit)
  (let ((words (cadr (memq 'stack (debug-options)))))
    (if (zero? words) 100000 (quotient words 2))))

;; The escape from the outermost attempt to `write', or #f.  Attempts nest when
;; a printer calls `show'.  If each began again on failing, they would take
;; exponential time.
(define current-escape (make-thread-local-fluid #f))

(define (give-up)
  (let ((escape (fluid-ref current-escape)))
    (and escape (escape #f))))

(define (attempt thunk)
  (if (fluid-ref current-escape)
      (thunk)
      (let/ec escape
        (with-fluids ((current-escape escape))
          ;; From printers that put out nothing.
          (catch 'stack-overflow thunk (const #f))))))

(define (stack-low?) (> (%get-stack-size) (stack-limit)))

;; `write' puts out something at each level, so its port can watch the stack.
(define (written-unless-deep x)
  (call-with-values open-bytevector-output-port
    (lambda (bytes get-bytes)
      (let* ((limit (stack-limit))
             (port (make-custom-binary-output-port
                    "show"
                    (lambda (buffer start count)
                      (when (> (%get-stack-size) limit) (give-up))
                      (put-bytevector bytes buffer start count)
                      count)
                    #f #f #f)))
        (set-port-encoding! port "UTF-8")
        (setvbuf port 'block 64)
        (and (attempt (lambda () (write x port) #t))
             (begin (close-port port) (utf8->string (get-bytes))))))))

;; At each container, `write' searches the whole path that led there, and a path
;; goes through every earlier pair of a list.
(define (long-path? x)
  (let ((seen (make-hash-table)))
    (let visit ((x x) (steps 0))
      (and (transparent? x)
           (not (hashq-ref seen x))
           (begin
             (hashq-set! seen x #t)
             (or (> steps 1000)
                 (any (lambda (part) (visit part (1+ steps))) (parts x))))))))

(define (try-write x port)
  (cond ((and (struct? x) (stack-low?)) (give-up))
        ((small? x) (write x port) #t)
        ((long-path? x) #f)
        (else (let ((text (written-unless-deep x)))
                (and text (begin (display text port) #t))))))

;;; What is too deep or too long for `write' is written here, in the same way.

(define-record-type <sample> (sample) sample?)

(define default-printers
  (map (lambda (type) (struct-ref type vtable-index-printer))
       (list <sample> (make-record-type 'sample '()))))

(define (plain-record? x)
  (and (record? x)
       (memq (struct-ref (struct-vtable x) vtable-index-printer)
             default-printers)))

(define (write-items items write-item port)
  (display "(" port)
  (unless (null? items)
    (write-item (car items))
    (for-each (lambda (item) (display " " port) (write-item item)) (cdr items)))
  (display ")" port))

(define (write-list pair port mark!)
  (write-deep (car pair) port)
  (let ((tail (cdr pair)))
    (cond ((null? tail))
          ((not (pair? tail)) (display " . " port) (write-deep tail port))
          ((mark! tail) (display " " port) (write-list tail port mark!))
          (else (display " . " port) (display circular port)))))

(define (write-array array port)
  (if (vector? array)
      (display "#" port)
      ((@@ (ice-9 arrays) array-print-prefix) array port))
  (let write-rows ((rank (max 1 (array-rank array)))
                   (rows (if (zero? (array-rank array))
                             (list (array-ref array))
                             (array->list array))))
    (if (zero? rank)
        (write-deep rows port)
        (write-items rows (lambda (row) (write-rows (1- rank) row)) port))))

(define (write-record record port)
  (let ((type (struct-vtable record)))
    (simple-format port "#<~a" (record-type-name type))
    (for-each (lambda (name field)
                (simple-format port " ~a: " name)
                (write-deep field port))
              (record-type-fields type) (struct-fields record))
    (display ">" port)))

(define (transparent? x)
  (or (pair? x) (plain-record? x) (and (array? x) (eq? (array-type x) #t))))

(define (cut-short record port)
  (simple-format port "#<~a ...>" (type-name (struct-vtable record))))

(define (write-inside x port mark!)
  (cond ((pair? x)
         (display "(" port)
         (write-list x port mark!)
         (display ")" port))
        ((plain-record? x) (write-record x port))
        ((transparent? x) (write-array x port))
        ;; Only its own printer knows the rest.
        ((record? x) (cut-short x port))
        (else (display "#<...>" port))))

(define (write-deep x port)
  (when (or (transparent? x) (not (try-write x port)))
    (call-with-marker (lambda (mark!)
                        (if (mark! x)
                            (write-inside x port mark!)
                            (display circular port))))))

(define (write-at-any-depth x port)
  "Write X to PORT as `write' does, without overflowing the C stack."
  ;; The mark is for a record printer that comes back here through `show'.
  (call-with-marker (lambda (mark!)
                      (cond ((not (mark! x)) (display circular port))
                            ((try-write x port))
                            (else (write-inside x port mark!))))))

(define (write-unless-deep record port ->string)
  "Put on PORT what ->STRING makes of RECORD, or only the name of its type if
the C stack is running out."
  (if (stack-low?)
      (begin (give-up) (cut-short record port))
      (display (->string record) port)))
