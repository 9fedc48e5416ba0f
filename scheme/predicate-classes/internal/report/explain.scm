;;; Saying why a call takes the instance that it takes.

(define-module (predicate-classes internal report explain)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes internal report describe)
  #:use-module (predicate-classes internal run dispatch)
  #:use-module (predicate-classes internal run errors)
  #:use-module (predicate-classes internal report messages)
  #:use-module (predicate-classes internal run overload)
  #:use-module (predicate-classes internal site)
  #:use-module (predicate-classes internal report text)
  #:use-module (srfi srfi-1)
  #:export (explain-call
            explain-overload-call))

(define (overload-operation? operation)
  (overload-class? (%operation-class operation)))

(define (wrong-count operation instance count)
  (let ((wanted (length (instance-written instance)))
        (rest? (site-rest? (%instance-site instance))))
    (and (overload-operation? operation)
         (if rest? (< count wanted) (not (= count wanted)))
         (text "takes ~a~a" (if rest? "at least " "")
               (plural wanted "argument")))))

(define (refusal operation instance arguments run-tests?)
  ;; Why INSTANCE does not accept ARGUMENTS, or #f.
  (define (refused argument position)
    (let ((test (%position-test operation instance position argument)))
      (and (if (boolean? test)
               (not test)
               (and run-tests? (not (test argument))))
           (text "argument ~a, ~a, fails ~a" (1+ position) (brief argument 30)
                 (clip (list-ref (instance-written instance)
                                 (if (overload-operation? operation)
                                     position
                                     (list-ref (%operation-variables operation)
                                               position)))
                       40)))))
  (or (wrong-count operation instance (length arguments))
      (any refused arguments (iota (length arguments)))))

(define (layer-verdicts operation arguments layer deciders)
  ;; DECIDERS are the instance chosen, or the rivals of an ambiguity.
  (let ((ranked? (%class-ranked? (%operation-class operation))))
    (let loop ((layer layer) (tried? #t))
      (if (null? layer)
          '()
          (let ((instance (car layer)))
            (if (memq instance deciders)
                (cons (if (null? (cdr deciders)) "chosen" "matches, ambiguous")
                      (loop (cdr layer) ranked?))
                (let ((verdict (or (refusal operation instance arguments tried?)
                                   (if ranked? "matches, but is less specific"
                                       "older, so not tried"))))
                  (cons verdict (loop (cdr layer) tried?)))))))))

(define (verdicts operation arguments layers deciders)
  (cond ((null? layers) '())
        ((any (lambda (instance) (memq instance deciders)) (car layers))
         (append (layer-verdicts operation arguments (car layers) deciders)
                 (map (lambda (instance)
                        (or (refusal operation instance arguments #f)
                            "further out, so not tried"))
                      (concatenate (cdr layers)))))
        (else
         (append (layer-verdicts operation arguments (car layers) '())
                 (verdicts operation arguments (cdr layers) deciders)))))

(define (explain-call operation scope . arguments)
  "Print which instance a call of OPERATION in SCOPE takes, and why."
  (let* ((outcome (apply find-outcome operation scope #f arguments))
         (chosen (outcome-instance outcome))
         (rivals (and (not chosen) (pair? (cdr outcome)) (cdr outcome)))
         (layers (%scope-instances scope (%operation-class operation)))
         (instances (concatenate layers))
         (call (call-text (%operation-name operation) arguments)))
    (unless (or chosen rivals (eq? (cdr outcome) 'no-instance))
      (raise-failure (cdr outcome) operation scope #f arguments))
    (print-lines
     (append
      (list (cond (chosen (text "~a takes ~a, from ~a" call
                                (instance-head chosen)
                                (instance-place chosen)))
                  (rivals (text "~a is ambiguous" call))
                  (else (text "~a has no instance" call))))
      (aligned-lines "  "
                     (map (lambda (instance verdict)
                            (list (instance-head instance 60)
                                  (instance-place instance)
                                  verdict))
                          instances
                          (verdicts operation arguments layers
                                    (if chosen (list chosen) (or rivals '())))))
      (or (and rivals (how-to-settle operation (length arguments) rivals))
          (namesake-note instances arguments)
          '())))))

(define (explain-overload-call overload . arguments)
  "Print which specialisation a call of OVERLOAD takes, and why."
  (unless (overload? overload)
    (refuse 'wrong-type-arg 'explain-dispatch
            "expected a call of a class operation or an overload, but ~S is \
neither" overload))
  (apply explain-call (overload-operation overload 'explain-dispatch) #f
         arguments))
