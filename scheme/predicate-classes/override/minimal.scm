;;; Going on to a default of a #:minimal choice.
;;;
;;; Such a default is written in terms of its siblings.  If its calls of those
;;; started at the top, the wrapper that led to it would lead to it again.  So
;;; while it runs, one more instance pins them to its own, for the same values.

(define-module (predicate-classes override minimal)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel run dispatch)
  #:use-module (predicate-classes kernel run site)
  #:use-module (predicate-classes override doubles)
  #:export (pinned-default))

(define (pin-site class)
  (let ((variables (iota (%class-variable-count class))))
    (make-site #:methods (%class-operation-names class)
               #:texts (map (const #f) variables)
               #:written (map (const "the arguments of a default") variables))))

(define (pin-parts instance arguments pin unpinned)
  ;; PIN is a thunk for the instance of these parts.  UNPINNED applies a method to
  ;; a list, without that.
  (define class (%instance-class instance))
  (define siblings (%class-minimal class))
  (define (method name)
    (let* ((operation (%class-operation class name))
           (own (and (memq name siblings) (%instance-method operation instance)))
           (given? (memq name (vector->list
                               (site-methods (%instance-site instance))))))
      (lambda (scope . arguments)
        (cond ((not (and own (accepts-all? operation instance arguments)))
               (apply call-next-instance operation scope (pin) arguments))
              (given? (unpinned own arguments))
              (else (apply own scope arguments))))))
  (append (make-list (%class-variable-count class)
                     (lambda (value) (memv value arguments)))
          (map method (%class-operation-names class))))

(define (call-in-pinned-scope default instance scope arguments)
  (define class (%instance-class instance))
  (define (unpinned method arguments) (apply method scope arguments))
  (define pin
    (%local-instance/list scope class (pin-site class) '()
                          (pin-parts instance arguments (lambda () pin) unpinned)))
  (apply default (%extend-scope scope pin) arguments))

;; The calls of a late class carry no scope, so there the pin is a double.
(define (call-with-pinned-double default instance arguments)
  (define class (%instance-class instance))
  (define (unpinned method arguments)
    (call-with-bindings before (lambda () (apply method #f arguments))))
  (define pin
    (make-double class (pin-site class) '()
                 (pin-parts instance arguments (lambda () pin) unpinned)))
  (define bindings (%add-doubles (list pin)))
  (define before
    (map (lambda (binding) (cons (car binding) (fluid-ref (car binding))))
         bindings))
  (call-with-bindings bindings (lambda () (apply default #f arguments))))

(define (pinned-default operation instance default)
  "Return what `next-instance' calls for INSTANCE's DEFAULT of OPERATION."
  (lambda (scope . arguments)
    (if (%class-late? (%operation-class operation))
        (call-with-pinned-double default instance arguments)
        (call-in-pinned-scope default instance scope arguments))))
