;;; The end of a last resort: an error that says which field of a derived type
;;; had no instance, or which of our modules has one.

(define-module (predicate-classes prelude giving-up)
  #:use-module (predicate-classes)
  #:use-module (predicate-classes prelude insides)
  #:autoload (predicate-classes prelude parts) (parts)
  #:export (explain-failures!
            give-last-resort!
            giving-up
            in-field
            note-field!))

;;; Fields.  A place is a pair of the names of a type and of one of its fields.

(define current-place (make-fluid #f))

(define-syntax-rule (in-field place expression)
  "Evaluate EXPRESSION, which works on the field at PLACE."
  (with-fluids ((current-place place)) expression))

;; Of a user's derivation we see only that it calls the accessors.
(define last-place (make-thread-local-fluid #f))
(define last-value (make-thread-local-fluid #f))

(define-inlinable (note-field! place value)
  "Note that VALUE has just been read from the field at PLACE, and return it."
  (fluid-set! last-place place)
  (fluid-set! last-value value)
  value)

(define (holds-any? value arguments)
  (let search ((pending (list value)) (budget 1000))
    (and (pair? pending) (positive? budget)
         (let ((x (car pending)))
           (or (memq x arguments)
               (search (append (if (or (pair? x) (vector? x)) (parts x) '())
                               (cdr pending))
                       (1- budget)))))))

(define (failing-place arguments)
  (let ((place (fluid-ref last-place)) (value (fluid-ref last-value)))
    (note-field! #f #f)
    (if (and place (holds-any? value arguments))
        place
        (fluid-ref current-place))))

;;; Modules.

;; The predicates of what (predicate-classes instances) gives each class.
(define other-data
  '((Ord ((srfi srfi-19) date? time?) ((ice-9 vlist) vlist?)
         ((srfi srfi-41) stream?))
    (Foldable ((ice-9 vlist) vlist?) ((srfi srfi-41) stream?)
              ((guile) char-set?) ((srfi srfi-69) hash-table?)
              ((rnrs hashtables) hashtable?))))

(define (loaded? name)
  (and=> (resolve-module name #f #:ensure #f) module-public-interface))

(define (other-data? class value)
  (or-map (lambda (entry)
            (and (loaded? (car entry))
                 (or-map (lambda (name)
                           ;; Some are macros.
                           ((eval `(@ ,(car entry) ,name) the-root-module)
                            value))
                         (cdr entry))))
          (or (assq-ref other-data (predicate-class-name class)) '())))

(define (instances-would-help? class arguments)
  (and (not (loaded? '(predicate-classes instances)))
       (or-map (lambda (value) (other-data? class value)) arguments)))

;;; Last resorts.

(define (further-lines class place arguments)
  (append (if place
              (list (simple-format #f "  This is in the field ~a of ~a."
                                   (cdr place) (car place)))
              '())
          (if (instances-would-help? class arguments)
              '("  The module (predicate-classes instances) has one for such \
values.")
              '())))

(define (giving-up class operation after)
  "Return a method that raises no-instance for a call of OPERATION, of CLASS,
which went on from the instance AFTER, or from the start if that is #f."
  (lambda (scope . arguments)
    (let ((place (failing-place arguments)))
      (raise-failure 'no-instance operation scope after arguments
                     (lambda () (further-lines class place arguments))))))

(define served (make-weak-key-hash-table))

(define (give-last-resort! class name maker)
  "Say what the operation NAME of CLASS does when no instance takes a call.
MAKER gets the operation and the instance that the call goes on from, or #f, and
returns a procedure of the scope and the arguments."
  (let ((operation (class-operation class name)))
    (hashq-set! served operation #t)
    (set-last-resort! operation (lambda (after) (maker operation after)))))

(define (explain-failures! class)
  "Let the operations of CLASS that have no last resort end in `giving-up'."
  (for-each (lambda (name)
              (unless (hashq-ref served (class-operation class name))
                (give-last-resort! class name
                                   (lambda (operation after)
                                     (giving-up class operation after)))))
            (predicate-class-operations class)))
