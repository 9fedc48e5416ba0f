;;; Looking inside classes and overloads.

(define-module (predicate-classes inspect)
  #:use-module (predicate-classes internal abi)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel messages describe)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel run declare)
  #:use-module (predicate-classes kernel text)
  #:use-module (predicate-classes override messages)
  #:autoload (predicate-classes inspect syntax) (expand-explain-dispatch)
  #:export (describe-class
            describe-instances
            dispatch-problems
            explain-dispatch)
  #:re-export (predicate-class?
               predicate-class-name
               predicate-class-operations
               predicate-class-instances
               predicate-class-superclasses))

(define-lazy-syntax explain-dispatch expand-explain-dispatch
  "(explain-dispatch (operation argument ...))

Print which instance this call would take here, where that was declared, why
each other one loses, and whether the call is bound early.  OPERATION may be an
overload.  No method is run.")

(define (dispatch-problems class-or-overload)
  "Return a list of what is provably wrong with CLASS-OR-OVERLOAD.  Each entry
is (ambiguous instance instance operation), (shadowed instance newer ...) or
(missing-superclass instance superclass)."
  (%class-problems (class-of-either class-or-overload 'dispatch-problems)))

(define (problem-line problem)
  (let ((head (instance-head (cadr problem) 60))
        (details (cddr problem)))
    (case (car problem)
      ((ambiguous)
       (text "  ambiguous: ~a and ~a, for ~a" head
             (instance-head (car details) 60)
             (cadr details)))
      ((shadowed)
       (text "  shadowed: ~a, by ~a" head
             (clip (join (map instance-head details) " and ") 100)))
      (else (text "  missing superclass: ~a accepts values that ~a does not"
                  head
                  (%class-name (car details)))))))

(define (describe-instances class-or-overload)
  "Print the top-level instances of CLASS-OR-OVERLOAD, newest first, what is
wrong with them, and its around methods."
  (let* ((class (class-of-either class-or-overload 'describe-instances))
         (instances (predicate-class-instances class)))
    (print-lines
     (append (list (text "~a of ~a~a"
                         (plural (length instances)
                                 (if (overload-class? class)
                                     "specialisation"
                                     "instance"))
                         (%class-name class)
                         (if (> (length instances) 1) ", newest first" "")))
             (aligned-lines "  " (map (lambda (instance)
                                        (list (instance-head instance 60)
                                              (instance-place instance)))
                                      instances))
             (map problem-line (%class-problems class))
             (apply append (map (lambda (name)
                                  (around-lines (%class-operation class name)))
                                (predicate-class-operations class)))))))

(define (class-lines class)
  (let* ((variables (car (%class-notes class)))
         (form (lambda (name indices)
                 (text "~a" (cons name (map (lambda (index)
                                              (if index
                                                  (list-ref variables index)
                                                  '_))
                                            indices))))))
    (append
     (list (text "class ~a~a~a" (cons (%class-name class) variables)
                 (if (%class-ranked? class) ", most specific first" "")
                 (if (%class-late? class) ", bound late" "")))
     (documentation-lines (object-property class 'documentation))
     (map (lambda (super)
            (text "  extends ~a" (form (%class-name (car super)) (cdr super))))
          (%class-supers class))
     (aligned-lines
      "  "
      (map (lambda (name)
             (list (form name
                         (%operation-variables (%class-operation class name)))
                   (if (memq name (cadr (%class-notes class)))
                       "has a default"
                       "")))
           (predicate-class-operations class))))))

(define (documentation-lines documentation)
  (if documentation
      (map (lambda (line) (string-trim-right (string-append "  " line)))
           (string-split documentation #\newline))
      '()))

(define (describe-class class-or-overload)
  "Print the variables, superclasses, operations and instances of a class, or
the specialisations of an overload."
  (let ((class (class-of-either class-or-overload 'describe-class)))
    (print-lines (if (overload-class? class)
                     (cons (text "overload ~a" (%class-name class))
                           (documentation-lines
                            (and (procedure? class-or-overload)
                                 (procedure-documentation class-or-overload))))
                     (class-lines class)))
    (describe-instances class)))
