;;; JSON in both directions.  Records become objects, and a let-instance changes
;;; how the dates deep inside them are written.  Decoding is asked for by type.

(use-modules (ice-9 match)
             (predicate-classes)
             (predicate-classes prelude)
             (predicate-classes types)
             (srfi srfi-9)
             (srfi srfi-19))

;;; Writing.

(define-class (Json a)
  (write-json a _))

(define (write-escaped char port)
  (let ((short (assv char '((#\" . "\\\"") (#\\ . "\\\\") (#\newline . "\\n")
                            (#\return . "\\r") (#\tab . "\\t")))))
    (cond (short (display (cdr short) port))
          ((char<? char #\space)
           (display "\\u" port)
           (display (string-pad (number->string (char->integer char) 16) 4 #\0)
                    port))
          (else (write-char char port)))))

(define (write-separated open close write-item items port)
  (display open port)
  (unless (null? items)
    (write-item (car items))
    (for-each (lambda (item) (display "," port) (write-item item)) (cdr items)))
  (display close port))

(define-instance (Json string?)
  ((write-json text port)
   (display "\"" port)
   (string-for-each (lambda (char) (write-escaped char port)) text)
   (display "\"" port)))

;; JSON has no fractions, infinities or NaN; the last two get no instance.
(define-instance (Json rational?)
  ((write-json x port)
   (display (if (exact-integer? x) x (exact->inexact x)) port)))

(define-instance (Json symbol?)
  ((write-json name port) (write-json (symbol->string name) port)))

(define-instance (Json (one-of 'null))
  ((write-json x port) (display "null" port)))

(define-instance (Json boolean?)
  ((write-json x port) (display (if x "true" "false") port)))

(define-instance (Json list?)
  ((write-json items port)
   (write-separated "[" "]" (lambda (item) (write-json item port)) items port)))

;; Any record type can ask to be written as an object.
(define-derivation (Json fields)
  ((write-json record port)
   (write-separated "{" "}"
                    (lambda (field)
                      (write-json (symbol->string (car field)) port)
                      (display ":" port)
                      (write-json ((cdr field) record) port))
                    fields port)))

(define-instance (Json date?)
  ((write-json date port) (write-json (date->string date "~Y-~m-~d") port)))

(define-qualified (print-json value) (Json)
  (write-json value (current-output-port))
  (newline))

(define-record-type <release> (release name dates stable notes) release?
  (name release-name) (dates release-dates) (stable release-stable?)
  (notes release-notes))

(derive-instances <release> Json)

(define latest
  (release "a \"quoted\\\" name\n\x01" (list (make-date 0 0 0 0 2 1 1970 0)) #t
           '(null 1/2 draft)))

(print-json latest)

(let-instance (((Json date?)
                ((write-json date port)
                 (write-json (time-second (date->time-utc date)) port))))
  (print-json latest))

;;; Decoding what a parser returns: vectors for arrays, alists for objects.

(define-class (Decode a)
  (decode _))

(define-qualified (decode-as type json) (Decode)
  (with-instance ((Decode type)) (decode json)))

(define (refuse json type)
  (error "this JSON is not of the type asked for:" json type))

;; Scalars stand for themselves.
(define-instance (Decode t) #:for-all ((t (any-of string? real? boolean?)))
  ((decode json) (if (t json) json (refuse json t))))

(define-instance (Decode (list-of t)) #:for-all (t)
  ((decode json)
   (if (vector? json)
       (with-instance ((Decode t)) (map decode (vector->list json)))
       (refuse json (list-of t)))))

(define-parametric-type (nullable t) (any-of (one-of 'null) t))

(define-instance (Decode (nullable t)) #:for-all (t)
  ((decode json) (if (eq? json 'null) json (decode-as t json))))

(define-instance (Decode date?)
  ((decode json) (string->date (decode-as string? json) "~Y-~m-~d")))

;; A record's fields have no types, so this takes them as an alist.
(define-qualified (decode-record type field-types json) (Decode)
  (apply (record-constructor type)
         (map (lambda (field)
                (match (and (list? json) (assoc (symbol->string field) json))
                  ((_ . value) (decode-as (assq-ref field-types field) value))
                  (#f (refuse json type))))
              (record-type-fields type))))

(define-instance (Decode release?)
  ((decode json)
   (decode-record <release>
                  `((name . ,string?) (dates . ,(list-of date?))
                    (stable . ,boolean?) (notes . ,(list-of (nullable real?))))
                  json)))

(define releases
  (decode-as (list-of release?)
             #((("name" . "first") ("dates" . #("1970-01-02"))
                ("stable" . #f) ("notes" . #(null 0.5))))))

(write (map release-name releases))
(newline)
(print-json releases)
