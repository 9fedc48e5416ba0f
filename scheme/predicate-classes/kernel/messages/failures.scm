;;; The wording of dispatch errors.  Loaded when the first one is printed.

(define-module (predicate-classes kernel messages failures)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel messages advice)
  #:use-module (predicate-classes kernel messages brief)
  #:use-module (predicate-classes kernel messages describe)
  #:use-module (predicate-classes kernel messages nearest)
  #:use-module (predicate-classes kernel messages redefined)
  #:use-module (predicate-classes kernel run site)
  #:use-module (predicate-classes kernel text)
  #:use-module (srfi srfi-1)
  #:export (ambiguity-message call-text gives? no-instance-message refuse-call))

;; These keep a message under 2,000 characters.
(define shown-instances 5)
(define shown-arguments 8)
(define message-limit 1900)

(define (message . lines)
  (clip (string-join (append-map (lambda (item)
                                   (if (string? item)
                                       (list item)
                                       (or item '())))
                                 lines)
                     "\n")
        message-limit))

(define* (call-text name arguments #:optional shown)
  "Return the call of NAME on ARGUMENTS, or on the strings SHOWN, as text."
  (let* ((few (first-few (or shown arguments) shown-arguments))
         (room (min 120 (quotient 320 (max 1 (length few))))))
    (text "(~a~a)"
          (join (cons (short-name name)
                      (map (lambda (item) ((if shown clip brief) item room))
                           few))
                " ")
          (if (> (length arguments) shown-arguments) " ..." ""))))

(define (instance-lines instances)
  (let ((more (- (length instances) shown-instances)))
    (append (aligned-lines "    "
                           (map (lambda (instance)
                                  (list (instance-head instance 80)
                                        (instance-place instance)))
                                (first-few instances shown-instances)))
            (if (positive? more) (list (text "    and ~a more" more)) '()))))

;;; No instance.

(define (gives? instance name)
  "Return true if INSTANCE has a method of its own for the operation NAME."
  (memq name (vector->list (site-methods (%instance-site instance)))))

(define (headline name class after arguments shown)
  (let ((call (call-text name arguments shown)))
    (cond ((not class)
           (text "~a: no clause accepts ~a" name (brief (car arguments) 120)))
          ((eq? name 'with-instance)
           (text "with-instance: no instance ~a is visible"
                 (call-text (%class-name class) arguments shown)))
          ((not after)
           (text "No ~a of ~a accepts ~a" (instance-noun class)
                 (short-name (%class-name class)) call))
          ((or (overload-class? class) (gives? after name))
           (text "next-instance: no ~a after ~a accepts ~a"
                 (instance-noun class) (instance-head after 60) call))
          (else
           (text "~a has no method for ~a, and no further instance accepts ~a"
                 (instance-head after 60) (short-name name) call)))))

(define (outdated-note operation arguments candidates newer)
  (define (may-accept? instance)
    (every (lambda (argument position)
             (%position-test operation instance position argument))
           arguments
           (iota (length (%operation-variables operation)))))
  (let ((seen (make-hash-table)))
    (for-each (lambda (instance) (hashq-set! seen instance #t)) candidates)
    (and=> (find (lambda (instance)
                   (and (not (hashq-ref seen instance)) (may-accept? instance)))
                 newer)
           (lambda (instance)
             (list (text "  This call came through a value that was taken \
before ~a was declared." (instance-head instance 60))
                   "  Take the value later, wrap the call in a lambda, or give \
the class #:binding late.")))))

(define (own-advice operation)
  ;; Whoever made the procedure of OPERATION may have left a thunk for lines.
  (and=> (and=> (%operation-procedure operation)
                (lambda (procedure) (procedure-property procedure 'advice)))
         (lambda (advise) (advise))))

(define (has-bound? instance)
  (any (lambda (variable) (string-prefix? "(" variable))
       (instance-variables instance)))

(define (within? predicates instance)
  (every %subtype? predicates (%instance-types instance)))

(define (remedy name class candidates after arguments shown)
  (cond ((not class) "  Add a clause for it, or an else clause.")
        ((eq? name 'with-instance)
         (list (text "  ~a has no instance for ~a, and no pattern matches."
                     (short-name (%class-name class)) (clip (join shown " ") 200))
               (cond ((member "anything?" shown)
                      "  A plain call matches no pattern, so a type variable is \
its bound there;\n  list? and its kin match with anything?.  Ask for the whole \
type by\n  with-instance, or let the method use next-instance or a plain call.")
                     ((and (pair? candidates)
                           (null? (instance-variables (car candidates)))
                           (within? arguments (car candidates)))
                      (text "  An instance for a wider type does not count.  \
Ask for ~a,\n  or declare one." (instance-head (car candidates) 60)))
                     ((any has-bound? candidates)
                      "  A variable matches only what subtype? proves to be \
within its bound.\n  Declare an instance, or widen the bound.")
                     (else "  Declare one, or give with-instance the very \
predicates of a visible instance."))))
        ((and after (memq after (%class-instances class))
              (null? (instance-variables after))
              (or (overload-class? class) (gives? after name)))
         (list (text "  A top-level ~a replaces one for the same predicates, so \
it cannot wrap that." (instance-noun class))
               "  To wrap calls, use define-around, from (predicate-classes \
override)."
               (text "  Else declare a wider ~a to go on to~a."
                     (instance-noun class)
                     (if (%class-ranked? class) "" ", before this one"))))
        (else (text "  Add one with ~a, or import the module that has it."
                    (if (overload-class? class)
                        "define/overload"
                        "define-instance")))))

(define* (no-instance-message name arguments candidates
                              #:key class operation after shown newer more)
  "Return the message for a call of NAME that none of CANDIDATES accepts.
CLASS is theirs, or #f for `match-type'.  AFTER is the instance whose method
called `next-instance'.  SHOWN is as for `call-text', and says that ARGUMENTS
are types.  NEWER are the top-level instances, if the call of OPERATION saw an
older set of them.  The thunk MORE returns the last lines."
  ;; Nobody declared what `with-instance' has matched from a pattern.
  (let* ((declared (remove %instance-matched? candidates))
         (nearest (cond (shown (nearest-to-types declared arguments))
                        (operation
                         (nearest-to-values operation declared arguments))
                        (else declared))))
    (message (headline name class after arguments shown)
             (and class
                  (redefinition-note (first-few nearest shown-instances)
                                     arguments))
             (and class
                  (if (null? candidates)
                      (text "  It has no ~as here." (instance-noun class))
                      (cons (text "  Nearest ~as:" (instance-noun class))
                            (instance-lines nearest))))
             (cond ((and after (null? arguments))
                    "  next-instance must be given the arguments.")
                   ((and newer
                         (outdated-note operation arguments candidates newer)))
                   ((and operation (own-advice operation)))
                   (else (remedy name class nearest after arguments shown)))
             (and more (more)))))

;;; Ambiguity.

(define* (ambiguity-message operation arguments rivals #:key after shown)
  "Return the message for a call of OPERATION that RIVALS accept alike.  AFTER
and SHOWN are as for `no-instance-message'."
  (let ((class (%operation-class operation)))
    (message (text "Ambiguous ~a ~a" (if after "next-instance" "call")
                   (call-text (%operation-name operation) arguments shown))
             (text "  These ~as of ~a match, and none is the most specific:"
                   (instance-noun class) (short-name (%class-name class)))
             (instance-lines rivals)
             (if after
                 (text "  To settle it, let ~a choose one, by ~a."
                       (instance-head after 60)
                       (if (overload-class? class)
                           "resolve-overload"
                           "with-instance"))
                 (how-to-settle operation (length arguments) rivals)))))

;;; Calls that cannot be made.

(define (refuse-call why operation after arguments)
  "Raise the error for a call of OPERATION that the symbol WHY rules out."
  (let* ((name (%operation-name operation))
         (class (%operation-class operation))
         (class-name (%class-name class)))
    (case why
      ((too-few-arguments)
       (refuse 'wrong-number-of-args name
               "Wrong number of arguments: ~A of class ~A takes at least ~A, \
and got ~A~A"
               name class-name (length (%operation-variables operation))
               (length arguments)
               (if after "; next-instance must be given the arguments" "")))
      ((operation-gone)
       (refuse 'misc-error name
               "class ~A no longer has the operation ~A; its operations are \
now ~S.  Update this call, or put the operation back."
               class-name name (%class-operation-names class)))
      ((method-missing)
       (refuse 'misc-error name
               "the instance that matches has no method for ~A: it was written \
before class ~A changed.  Give it one and evaluate it again."
               name class-name)))))
