;;; How classes, instances and predicates are shown.

(define-module (predicate-classes kernel messages describe)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel messages brief)
  #:use-module (predicate-classes kernel run site)
  #:use-module (predicate-classes kernel text)
  #:export (aligned-lines asked-texts instance-head instance-noun instance-place
            instance-variables instance-written overload-class? predicate-index
            predicate-text print-class print-instance print-lines
            signature-words site-place))

(define (overload-class? class)
  "Return true if CLASS is the class behind an overload."
  (not (%class-variable-count class)))

(define (instance-noun class)
  "Return what an instance of CLASS is called in messages."
  (if (overload-class? class) "specialisation" "instance"))

(define (type-text type)
  (let ((source (%type-source type)))
    (cond ((eq? source #t) "anything?")
          ((vector? source)
           (text "~a" (cons "any-of" (map type-text (vector->list source)))))
          ((pair? source)
           (text "(pair-of ~a ~a)" (type-text (car source))
                 (type-text (cdr source))))
          (else (predicate-text source)))))

(define (written-or-name written text type)
  ;; A lexical variable that is not named like a predicate, as the `type' of a
  ;; derivation, says less than the record type or class that it holds.
  (let ((source (%type-source type)))
    (if (and (not text) (struct-vtable? source)
             (not (string-any (char-set #\( #\? #\<) written)))
        (predicate-text source)
        written)))

(define (instance-written instance)
  "Return the list of INSTANCE's predicates, as they were written."
  (if (%instance-matched? instance)
      (map type-text (%instance-types instance))
      (let ((site (%instance-site instance)))
        (map written-or-name (site-written site)
             (vector->list (site-texts site)) (%instance-types instance)))))

(define (instance-variables instance)
  "Return the list of INSTANCE's type variables, as they were written."
  (if (%instance-matched? instance)
      '()
      (site-variables (%instance-site instance))))

(define (predicate-index operation instance position)
  "Return which of INSTANCE's predicates tests POSITION in a call of OPERATION."
  (%instance-predicate-index
   instance
   (if (overload-class? (%operation-class operation))
       position
       (list-ref (%operation-variables operation) position))))

(define (asked-texts site predicates)
  "Return the PREDICATES that SITE asks for, as strings.  What is written with a
lexical variable shows its value, if that has a name."
  (map (lambda (written text predicate)
         (let ((value (and (not text) (predicate-text predicate))))
           (if (and value (not (string-contains value "#<"))) value written)))
       (site-written site) (vector->list (site-texts site)) predicates))

(define (untested-words parameters)
  ;; For a specialisation with a rest argument or keywords, and no type there.
  (let ((keywords (if parameters (caddr parameters) '())))
    (append (if (null? keywords)
                '()
                (append (optional-words (length (cadr parameters)))
                        (cons "#:key" keywords)))
            (if (or (null? keywords) (cadddr parameters)) '(". rest") '()))))

(define (optional-words count)
  (if (zero? count) '() (cons "#:optional" (make-list count "_"))))

(define (signature-words instance)
  "Return the words that show INSTANCE's predicates and further arguments."
  (let ((rest (site-rest (%instance-site instance)))
        (written (instance-written instance)))
    (define (optional) (optional-words (car rest)))
    (cond ((not rest) written)
          ((not (pair? rest))
           (append written
                   (untested-words (site-parameters (%instance-site instance)))))
          ((cdr rest) (append (list-head written (1- (length written)))
                              (optional)
                              (cons "#:rest" (last-pair written))))
          (else (append written (optional))))))

(define* (instance-head instance #:optional (limit 100))
  "Return INSTANCE's class and predicates, in at most LIMIT characters."
  (clip (text "(~a)~a"
              (join (cons (%class-name (%instance-class instance))
                          (signature-words instance))
                    " ")
              (if (null? (instance-variables instance))
                  ""
                  (text " #:for-all (~a)"
                        (join (instance-variables instance) " "))))
        limit))

(define (clip-left string limit)
  (string-reverse (clip (string-reverse string) limit)))

(define* (site-place site #:optional (shorten identity))
  "Return where SITE is.  SHORTEN is applied to the file's name."
  (let ((file (site-file site))
        (line (site-line site)))
    (cond ((string? file) (text "~a:~a" (clip-left (shorten file) 90) line))
          (line (text "input:~a" line))
          ((eq? (site-module site) 'C) "C code")
          (else "unknown place"))))

(define* (instance-place instance #:optional (shorten identity))
  "Return where INSTANCE was declared.  SHORTEN is applied to the file's name."
  (site-place (%instance-site instance) shorten))

(define (predicate-text predicate)
  "Return a short name for PREDICATE, for when its source is not at hand."
  (let ((name (cond ((record-type? predicate) (record-type-name predicate))
                    ((procedure? predicate)
                     (and (not (struct? predicate)) (procedure-name predicate)))
                    (else (and (struct-vtable? predicate)
                               (struct-vtable-name predicate))))))
    (if (symbol? name)
        (symbol->string (or (srfi-9-macro-name name) name))
        (brief predicate 200))))

(define (aligned-lines indent rows)
  "Return a line for each of ROWS, lists of strings, with the columns aligned."
  (let ((widths (if (null? rows)
                    '()
                    (apply map
                           (lambda column
                             (apply max (map string-length column)))
                           rows))))
    (map (lambda (row)
           (string-trim-right
            (string-append indent
                           (string-join (map string-pad-right row widths)
                                        "  "))))
         rows)))

(define (print-lines lines)
  "Display each of LINES, and a newline after it."
  (for-each (lambda (line) (display line) (newline)) lines))

(define (print-class class port)
  "Print CLASS on PORT."
  (let ((name (clip (symbol->string (%class-name class)) 40))
        (count (%class-instance-count class)))
    (display (if (overload-class? class)
                 (text "#<overload ~a, ~a>" name
                       (plural count "specialisation"))
                 (text "#<predicate-class ~a, ~a>" name
                       (plural count "instance")))
             port)))

(define (print-instance instance port)
  "Print INSTANCE on PORT."
  (display (text "#<~a ~a ~a>"
                 (if (overload-class? (%instance-class instance))
                     "specialisation"
                     "instance")
                 (instance-head instance 44)
                 (clip-left (instance-place instance basename) 24))
           port))
