;;; What `parameterize-instances' does when it runs (tables/doubles.h).

(define-module (predicate-classes override doubles)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel run declare)
  #:autoload (predicate-classes kernel messages brief) (refuse)
  #:autoload (predicate-classes overload run) (overload?)
  #:export (call-with-bindings call-with-doubles make-double
            overload-to-double))

(define (make-double class site requires predicates+methods)
  "Return an instance of CLASS for `call-with-doubles'."
  (%make-instance class site requires predicates+methods
                  'parameterize-instances))

(define (overload-to-double object name)
  "Return OBJECT, the value of NAME, or raise an error if it is no overload."
  (cond ((overload? object) object)
        ((procedure-operation object)
         => (lambda (operation)
              (refuse 'wrong-type-arg 'parameterize-instances
                      "~A is an operation; bind an instance of its class, as \
in ((~A predicate ...) method ...)"
                      name (%class-name (%operation-class operation)))))
        ((macro? object)
         (refuse 'wrong-type-arg 'parameterize-instances
                 "~A is used before its definition; put that first" name))
        (else (refuse 'wrong-type-arg 'parameterize-instances
                      "~A is neither the name of a class nor an overload, but ~S"
                      name object))))

(define (call-with-bindings bindings thunk)
  "Call THUNK with the fluids of the alist BINDINGS bound."
  ;; `with-fluids*' is C, and so a barrier to continuations.
  (if (null? bindings)
      (thunk)
      (with-fluids (((caar bindings) (cdar bindings)))
        (call-with-bindings (cdr bindings) thunk))))

(define (call-with-doubles instances thunk)
  "Call THUNK with INSTANCES in force as doubles.  Later ones are newer."
  (call-with-bindings (%add-doubles instances) thunk))
