;;; Saying why a call takes the instance that it takes.

(define-module (predicate-classes inspect report)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel messages advice)
  #:use-module (predicate-classes kernel messages brief)
  #:use-module (predicate-classes kernel messages catch)
  #:use-module (predicate-classes kernel messages describe)
  #:use-module (predicate-classes kernel messages failures)
  #:use-module (predicate-classes kernel messages redefined)
  #:use-module (predicate-classes kernel run site)
  #:use-module (predicate-classes kernel text)
  #:use-module (predicate-classes override messages)
  #:use-module (srfi srfi-1)
  #:export (passes-on? print-choice print-raising))

(define (overload-operation? operation)
  (overload-class? (%operation-class operation)))

(define (passes-on? instance operation)
  "Return true if INSTANCE is of a partial class, and does not give OPERATION."
  (and (%class-partial? (%operation-class operation))
       (not (gives? instance (%operation-name operation)))))

(define (wrong-count operation instance count)
  (let* ((rest (site-rest (%instance-site instance)))
         (typed? (and (pair? rest) (cdr rest)))
         (least (- (length (instance-written instance)) (if typed? 1 0))))
    (and (overload-operation? operation)
         (not (%instance-takes? instance count))
         (cond ((not rest) (text "takes ~a" (plural least "argument")))
               ((or typed? (not (pair? rest)))
                (text "takes at least ~a" (plural least "argument")))
               (else (text "takes ~a to ~a" least
                           (plural (+ least (car rest)) "argument")))))))

(define (first-failure operation instance arguments fails? verb)
  ;; FAILS? gets an argument and its test, which is a procedure or a boolean.
  (define (failure argument position)
    (and (fails? argument (%position-test operation instance position argument))
         (let ((index (predicate-index operation instance position)))
           (text "argument ~a, ~a, ~a ~a~a" (1+ position) (brief argument 30)
                 verb (if (former-name instance index) "the former " "")
                 (clip (list-ref (instance-written instance) index) 40)))))
  (any failure arguments (iota (length arguments))))

(define (unmet-demand operation instance arguments)
  (any (lambda (argument position)
         (let ((leader (%demand-leader operation instance position)))
           (and (not (eq? (%value-type argument)
                          (%value-type (list-ref arguments leader))))
                (text "arguments ~a and ~a are not of one type" (1+ leader)
                      (1+ position)))))
       arguments (iota (length arguments))))

(define (refusal operation instance arguments run-tests?)
  ;; Why INSTANCE does not accept ARGUMENTS, or #f.
  (or (wrong-count operation instance (length arguments))
      (first-failure operation instance arguments
                     (lambda (argument test)
                       (if (boolean? test)
                           (not test)
                           (and run-tests?
                                (catch-all (lambda () (not (test argument)))
                                           (const #t)))))
                     "fails")
      (and run-tests? (unmet-demand operation instance arguments))
      (and (passes-on? instance operation)
           (text "gives no ~a" (%operation-name operation)))))

(define (raising operation instance arguments)
  ;; Which predicate of INSTANCE raises an exception for ARGUMENTS, or #f.
  (let ((refused? (wrong-count operation instance (length arguments))))
    (first-failure operation instance arguments
                   (lambda (argument test)
                     (catch-all (lambda ()
                                  (unless (or refused?
                                              (if (boolean? test)
                                                  test
                                                  (test argument)))
                                    (set! refused? #t))
                                  #f)
                                (const #t)))
                   "raised an exception in")))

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

(define (binding-lines operation scope arguments chosen entry?)
  (define (not-early reason) (list (text "  Not bound early: ~a." reason)))
  (let ((state (%early-state operation chosen arguments)))
    (cond ((not (or state entry?)) '())
          ((not entry?)
           (not-early "the call stands outside the form that declares it"))
          ((%scope-local? scope (%operation-class operation))
           (not-early "a local instance is in force"))
          ((memq state '(#f untested))
           (not-early "no test in line covers these arguments"))
          ((eq? state 'lowered)
           (not-early "the type alone does not decide, or the operation has \
an around method, or its class has had a double"))
          (scope (not-early "instances of another scope are in force"))
          (else '("  Bound early.")))))

(define (print-choice operation scope arguments chosen rivals entry?)
  "Print that a call of OPERATION in SCOPE takes the instance CHOSEN, or has the
RIVALS, or neither if both are #f; and why.  ENTRY? says that the call goes
through an entry."
  (let* ((layers (%scope-instances scope (%operation-class operation)))
         (instances (concatenate layers))
         (call (call-text (%operation-name operation) arguments)))
    (print-lines
     (append
      (list (cond (chosen (text "~a takes ~a, from ~a" call
                                (instance-head chosen)
                                (instance-place chosen)))
                  (rivals (text "~a is ambiguous" call))
                  ((%operation-fallback operation)
                   (text "~a takes the fallback, ~a" call
                         (predicate-text (%operation-fallback operation))))
                  (else (text "~a has no instance" call))))
      (aligned-lines "  "
                     (map (lambda (instance verdict)
                            (list (instance-head instance 60)
                                  (instance-place instance)
                                  (if (%instance-double? instance)
                                      (text "a double; ~a" verdict)
                                      verdict)))
                          instances
                          (verdicts operation arguments layers
                                    (if chosen (list chosen) (or rivals '())))))
      (or (and rivals (how-to-settle operation (length arguments) rivals))
          (redefinition-note instances arguments)
          '())
      (if chosen
          (binding-lines operation scope arguments chosen entry?)
          '())
      (around-lines operation)))))

(define (print-raising operation scope arguments)
  "Print which predicate raises an exception in a call of OPERATION in SCOPE.
Return #f if none does."
  (any (lambda (instance)
         (let ((why (raising operation instance arguments)))
           (when why
             (print-lines
              (list (text "~a fails in a predicate of ~a, from ~a"
                          (call-text (%operation-name operation) arguments)
                          (instance-head instance) (instance-place instance))
                    (text "  ~a" why)
                    "  A predicate meets every value; guard it, as in \
(all-of integer? even?).")))
           why))
       (concatenate (%scope-instances scope (%operation-class operation)))))
