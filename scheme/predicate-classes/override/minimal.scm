;;; Going on to a default of a #:minimal choice.
;;;
;;; Such a default is written in terms of its siblings.  If its calls of those
;;; started at the top, the wrappers that led to it would lead to it again.  So
;;; while it runs, one more instance, the pin, takes such calls past them.

(define-module (predicate-classes override minimal)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel run dispatch)
  #:use-module (predicate-classes kernel run errors)
  #:use-module (predicate-classes kernel run site)
  #:use-module (predicate-classes override doubles)
  #:export (pinned-default))

(define (instances-before instance operation scope arguments)
  (let loop ((after #f))
    (let ((next (outcome-instance
                 (apply find-outcome operation scope after arguments))))
      (if (and next (not (eq? next instance)))
          (cons next (loop next))
          '()))))

(define (call-past passed operation scope arguments run)
  ;; RUN gets the method, and whether it is a default that was not gone on to.
  (let loop ((after #f))
    (let* ((outcome (apply find-outcome operation scope after arguments))
           (chosen (outcome-instance outcome)))
      (if (memq chosen passed)
          (loop chosen)
          (let ((method ((if after %next-method outcome-method)
                         operation scope after outcome)))
            (if method
                (run method (and chosen (not after)
                                 (not (gives? chosen operation))))
                (raise-failure (if (pair? outcome) (cdr outcome) 'method-missing)
                               operation scope after arguments)))))))

(define (gives? instance operation)
  (memq (%operation-name operation)
        (vector->list (site-methods (%instance-site instance)))))

(define (accepted-by-any instances class variable)
  (lambda (value)
    (or-map (lambda (instance)
              (accepts-at? (%class-operation class #f) instance variable value))
            instances)))

(define (call-pinned default class passed scope arguments)
  (define variables (iota (%class-variable-count class)))
  (define names (%class-operation-names class))
  (define (method name)
    (lambda (inner . arguments)
      (define outer (and (or scope inner) (%body-scope scope inner class)))
      (call-with-bindings
       unpinned
       (lambda ()
         (call-past (if (memq name (%class-minimal class)) passed '())
                    (%class-operation class name) outer arguments
                    ;; The siblings may be called by way of another default.
                    (lambda (method default?)
                      (if (and default? (not (memq name (%class-minimal class))))
                          (call-pinned method class passed outer arguments)
                          (apply method outer arguments))))))))
  (define site
    (make-site #:methods names #:texts (map (const #f) variables)
               #:written (site-written (%instance-site (car passed)))))
  (define parts
    (append (map (lambda (variable) (accepted-by-any passed class variable))
                 variables)
            (map method names)))
  ;; A call that carries no scope meets the doubles too, so it needs a pin there.
  (define pinned
    (if (or (%class-late? class) (or-map %instance-double? passed))
        (%add-doubles (list (make-double class site '() parts)))
        '()))
  (define unpinned
    (map (lambda (binding) (cons (car binding) (fluid-ref (car binding))))
         pinned))
  (call-with-bindings
   pinned
   (lambda ()
     (apply default
            (and (not (%class-late? class))
                 (%extend-scope scope
                                (%local-instance/list scope class site '()
                                                      parts)))
            arguments))))

(define (pinned-default operation after instance default)
  "Return what `next-instance' of AFTER calls for INSTANCE's DEFAULT of
OPERATION."
  (lambda (scope . arguments)
    (call-pinned default (%operation-class operation)
                 (cons after (instances-before instance operation scope
                                               arguments))
                 scope arguments)))
