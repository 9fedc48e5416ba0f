;;; What random programs call, besides the library.

(define-module (test-suite model support)
  #:use-module (ice-9 match)
  #:export (call-in-order
            call-trying
            in-order
            note!
            noted-results
            spend
            try))

(define results (make-parameter #f))

(define (as-data value)
  (cond ((pair? value) (map as-data value))
        ((vector? value) (list->vector (map as-data (vector->list value))))
        ((record? value)
         (symbol-append 'a- (record-type-name (record-type-descriptor value))))
        (else value)))

(define (note! result)
  "Add RESULT to those of the program."
  (results (cons (as-data result) (results))))

(define (noted-results thunk)
  "Call THUNK, and return the results that it notes."
  (parameterize ((results '()))
    (thunk)
    (reverse (results))))

(define (call-in-order . thunks)
  "Return the values of THUNKS, called from left to right."
  (map-in-order (lambda (thunk) (thunk)) thunks))

(define-syntax-rule (in-order form ...)
  "Return the values of the FORMs, evaluated from left to right."
  (call-in-order (lambda () form) ...))

(define (call-trying thunk)
  "Return the value of THUNK, or the name of an error that the model knows."
  (catch #t thunk
    (match-lambda*
      (((and key (or 'no-instance 'ambiguous-dispatch)) . _) key)
      (('keyword-argument-error . _) 'bad-keywords)
      (other (apply throw other)))))

(define-syntax-rule (try form)
  "Return the value of FORM, or the name of an error that the model knows."
  (call-trying (lambda () form)))

(define-syntax-rule (spend fuel label form ...)
  "Return LABEL and the values of the FORMs, which have less FUEL; or only LABEL
if there is none left."
  (if (eq? fuel 0) label (let ((fuel (1- fuel))) (list label form ...))))
