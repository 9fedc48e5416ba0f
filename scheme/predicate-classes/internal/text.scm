;;; Turning values and source forms into short text, whatever they are.

(define-module (predicate-classes internal text)
  #:export (brief
            clip
            join
            lazy-text
            plural
            refuse
            text
            written))

(define (text template . arguments)
  "Return TEMPLATE with ARGUMENTS put in, as by `simple-format'."
  (apply simple-format #f template arguments))

(define (join items separator)
  "Return ITEMS, displayed, with SEPARATOR between them."
  (string-join (map (lambda (item) (text "~a" item)) items) separator))

(define (plural count noun)
  "Return COUNT followed by NOUN, with an s unless COUNT is one."
  (text "~a ~a~a" count noun (if (= count 1) "" "s")))

(define (clip string limit)
  "Return STRING, cut to LIMIT characters if it is longer."
  (if (> (string-length string) limit)
      (string-append (substring string 0 (- limit 3)) "...")
      string))

(define <lazy-text>
  (make-record-type 'text '(promise)
                    (lambda (lazy port)
                      (display (force (struct-ref lazy 0)) port))))

(define (lazy-text thunk)
  "Return an object that prints as the string that THUNK returns."
  ((record-constructor <lazy-text>) (make-promise thunk)))

(define (written datum)
  "Return the source form DATUM as one would type it."
  (define (tail->string tail)
    (let loop ((tail tail) (words '()))
      (cond ((pair? tail) (loop (cdr tail) (cons (written (car tail)) words)))
            ((null? tail) (string-join (reverse words)))
            (else (loop '() (cons* (written tail) "." words))))))
  (cond ((not (pair? datum))
         (if (or (symbol? datum) (string? datum) (vector? datum))
             (object->string datum)
             (brief datum)))
        ((and (pair? (cdr datum)) (null? (cddr datum))
              (assq-ref '((quote . "'") (quasiquote . "`") (unquote . ","))
                        (car datum)))
         => (lambda (prefix) (string-append prefix (written (cadr datum)))))
        (else (string-append "(" (tail->string datum) ")"))))

;;; Guile's printer overflows the C stack on deep data, and a record's own
;;; printer may do anything.  So containers are walked here, and the port
;;; escapes once it has had enough.

(define (record-fields record)
  (map (lambda (index) (struct-ref record index))
       (iota (length (record-type-fields (struct-vtable record))))))

(define (huge-number? value)
  (and (rational? value) (exact? value)
       (> (+ (integer-length (numerator value))
             (integer-length (denominator value)))
          10000)))

(define (small? value)
  (let count ((pending (list value)) (budget 1000))
    (cond ((null? pending) #t)
          ((zero? budget) #f)
          (else
           (let ((value (car pending)) (rest (cdr pending)) (budget (1- budget)))
             (cond ((pair? value)
                    (count (cons* (car value) (cdr value) rest) budget))
                   ((vector? value)
                    (and (< (vector-length value) budget)
                         (count (append (vector->list value) rest) budget)))
                   ((record? value)
                    (count (append (record-fields value) rest) budget))
                   (else
                    (and (not (huge-number? value)) (count rest budget)))))))))

(define (write-record record port)
  (display "#<" port)
  (display (record-type-name (struct-vtable record)) port)
  (for-each (lambda (name value)
              (simple-format port " ~a: " name)
              (write-safely value port))
            (record-type-fields (struct-vtable record))
            (record-fields record))
  (display ">" port))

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
        ((and (record? value) (not (small? value))) (write-record value port))
        (else
         (catch #t
           (lambda () (write value port))
           (lambda _
             (simple-format port "#<~a, whose printer failed>"
                            (or (and (struct? value)
                                     (struct-vtable-name (struct-vtable value)))
                                "object")))))))

(define* (brief value #:optional (limit 80))
  "Return VALUE as `write' shows it, on one line of at most LIMIT characters.
This ends quickly and raises nothing, also for huge, deep or cyclic data."
  (let ((enough (make-prompt-tag))
        (so-far ""))
    (define (take! string)
      (set! so-far (string-append so-far (clip string (+ limit 4))))
      (when (> (string-length so-far) limit)
        (abort-to-prompt enough)))
    (let ((port (make-soft-port
                 (vector (lambda (char) (take! (string char))) take! #f #f #f)
                 "w")))
      (set-port-encoding! port "UTF-8")
      (setvbuf port 'none)
      (call-with-prompt enough
        (lambda () (write-safely value port))
        (const #f)))
    (clip (string-map (lambda (char) (if (eqv? char #\newline) #\space char))
                      so-far)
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
