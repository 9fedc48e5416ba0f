;;; Turning values into short text, whatever they are.

(define-module (predicate-classes kernel messages brief)
  #:use-module (predicate-classes kernel text)
  #:use-module (rnrs bytevectors)
  #:autoload (predicate-classes kernel messages catch) (catch-all)
  #:autoload (ice-9 binary-ports) (make-custom-binary-output-port)
  #:autoload (ice-9 iconv) (bytevector->string)
  #:export (brief first-few lazy-text refuse short-name suggestion))

(define (short-name name)
  "Return the symbol NAME as a string that is short enough for a message."
  (clip (symbol->string name) 50))

(define (first-few items count)
  "Return the list ITEMS, cut to COUNT if it is longer."
  (if (> (length items) count) (list-head items count) items))

(define (suggestion name names)
  "Return a question about the one of NAMES that NAME may be a slip for, or an
empty string."
  (define (distance a b)
    (let ((letters (lambda (symbol) (string->list (symbol->string symbol)))))
      (let loop ((a (letters a)) (b (letters b)) (missing 0))
        (cond ((null? a) (+ missing (length b)))
              ((memv (car a) b) (loop (cdr a) (delv1! (car a) b) missing))
              (else (loop (cdr a) b (1+ missing)))))))
  (or (or-map (lambda (other)
                (and (<= (distance name other)
                         (min 2 (quotient (string-length (symbol->string other))
                                          2)))
                     (text " (did you mean ~a?)" other)))
              names)
      ""))

(define <lazy-text>
  (make-record-type 'text '(promise)
                    (lambda (lazy port)
                      (display (force (struct-ref lazy 0)) port))))

(define (lazy-text thunk)
  "Return an object that prints as the string that THUNK returns."
  ((record-constructor <lazy-text>) (make-promise thunk)))

;;; Guile's printer overflows the C stack on deep data, and a record's own
;;; printer may do anything.  So pairs and vectors are walked here, other
;;; things are only printed if they are small, and the port escapes once it has
;;; had enough.

(define (parts value)
  ;; What a printer may print of VALUE.
  (cond ((pair? value) (list (car value) (cdr value)))
        ((variable? value)
         (if (variable-bound? value) (list (variable-ref value)) '()))
        ((and (struct? value) (not (struct-vtable? value)))
         (let ((layout (symbol->string (struct-layout value))))
           (map (lambda (index)
                  (and (eqv? (string-ref layout (* 2 index)) #\p)
                       (struct-ref value index)))
                (iota (quotient (string-length layout) 2)))))
        ((and (array? value) (eq? (array-type value) #t))
         (list (array->list value)))
        (else '())))

(define (huge-number? value)
  (and (rational? value) (exact? value)
       (> (+ (integer-length (numerator value))
             (integer-length (denominator value)))
          10000)))

(define (small? value)
  (let count ((pending (list value)) (budget 2000))
    (or (null? pending)
        (and (positive? budget)
             (not (huge-number? (car pending)))
             (count (append (parts (car pending)) (cdr pending))
                    (1- budget))))))

(define (type-name value)
  (or (and (struct? value) (struct-vtable-name (struct-vtable value)))
      "object"))

(define (write-safely value port)
  (cond ((pair? value)
         (let loop ((tail value) (before "("))
           (display before port)
           (write-safely (car tail) port)
           (cond ((pair? (cdr tail)) (loop (cdr tail) " "))
                 ((not (null? (cdr tail)))
                  (display " . " port)
                  (write-safely (cdr tail) port))))
         (display ")" port))
        ((vector? value)
         (display "#(" port)
         (do ((index 0 (1+ index))) ((= index (vector-length value)))
           (unless (zero? index) (display " " port))
           (write-safely (vector-ref value index) port))
         (display ")" port))
        ((huge-number? value) (display "#<huge number>" port))
        ((not (small? value))
         (simple-format port "#<~a ...>" (type-name value)))
        ((or (symbol? value) (number? value) (string? value) (null? value))
         (write value port))
        (else
         (catch-all (lambda () (write value port))
                    (lambda ()
                      (simple-format port "#<~a, whose printer failed>"
                                     (type-name value)))))))

(define* (brief value #:optional (limit 80))
  "Return VALUE as `write' shows it, on one line of at most LIMIT characters.
This ends quickly and raises nothing, also for huge, deep or cyclic data."
  (let ((enough (make-prompt-tag))
        (bytes '())
        (room (* 4 (+ limit 2))))       ;a character takes at most 4 bytes
    (define (take! source start count)
      (do ((index start (1+ index))) ((= index (+ start count)) count)
        (when (zero? room)
          (abort-to-prompt enough))
        (set! room (1- room))
        (set! bytes (cons (bytevector-u8-ref source index) bytes))))
    ;; Making a soft port would take the module lock, from Guile 3.0.10 on.
    (let ((port (make-custom-binary-output-port "brief" take! #f #f #f)))
      (set-port-encoding! port "UTF-8")
      (setvbuf port 'none)
      (call-with-prompt enough
        (lambda () (write-safely value port))
        (const #f)))
    (clip (string-map (lambda (char) (if (eqv? char #\newline) #\space char))
                      ;; A printer may have written bytes that are no text.
                      (bytevector->string (u8-list->bytevector (reverse bytes))
                                          "UTF-8" 'substitute))
          limit)))

(define (refuse key who template . arguments)
  "Raise KEY from WHO.  In TEMPLATE, ~A displays the next of ARGUMENTS and ~S
shows it with `brief'.  No raw value is kept, for printing it may crash."
  (let loop ((start 0) (arguments arguments) (pieces '()))
    (let ((tilde (string-index template #\~ start)))
      (if tilde
          (loop (+ tilde 2)
                (cdr arguments)
                (cons* (if (char-ci=? (string-ref template (1+ tilde)) #\s)
                           (brief (car arguments) 200)
                           (clip (text "~a" (car arguments)) 400))
                       (substring template start tilde)
                       pieces))
          (scm-error key (symbol->string who) "~A"
                     (list (string-concatenate-reverse
                            pieces (substring template start)))
                     #f)))))
