;;; Putting text together.

(define-module (predicate-classes kernel text)
  #:export (clip join plural srfi-9-macro-name text))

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

(define (srfi-9-macro-name name)
  "If NAME is what SRFI 9 calls the procedure behind a macro, return the name of
that macro, else #f."
  (let ((name (symbol->string name)))
    (and (string-prefix? "%" name)
         (string-suffix? "-procedure" name)
         (string->symbol (string-drop-right (string-drop name 1) 10)))))
