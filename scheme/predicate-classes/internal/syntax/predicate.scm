;;; What the macros see of a predicate expression and the core cannot: which
;;; record type an SRFI 9 predicate tests, and how the expression is written.

(define-module (predicate-classes internal syntax predicate)
  #:use-module (predicate-classes internal site)
  #:use-module (predicate-classes internal report text)
  #:use-module (predicate-classes internal run known)
  #:use-module (predicate-classes internal syntax names)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module ((system syntax) #:select (syntax-local-binding syntax-module))
  #:export (local-predicate-expression
            place-text
            predicate-expression
            site-expression
            srfi-9-type-identifier
            syntax-text))

(define (srfi-9-type-identifier form)
  "In a macro: if FORM names an SRFI 9 predicate, return the identifier of its
record type, else #f."
  (and (identifier? form)
       (and=> (binding-of form 'macro)
              (lambda (transformer) (type-in-transformer transformer form)))))

(define (local-predicate-expression form)
  "Return an expression for the predicate FORM, in the form that is known best."
  (or (srfi-9-type-identifier form) form))

(define (predicate-expression form)
  "Like `local-predicate-expression', at the cost of noting an SRFI 9 predicate
so that it is also known when it is passed as a value."
  (syntax-case form (lambda)
    ;; This spares asking for the name that it cannot have.
    ((lambda . _) #`((abi note-record-predicate) #,form #f))
    (_ (let ((type (srfi-9-type-identifier form)))
         (if type
             #`((abi note-record-predicate) #,form #,type)
             form)))))

(define (place-text form)
  "Return where FORM is, after a space and the word at; or an empty string."
  (let ((source (or (syntax-source form) '())))
    (if (assq-ref source 'filename)
        (text " at ~a:~a" (assq-ref source 'filename)
              (1+ (assq-ref source 'line)))
        "")))

(define (syntax-text form)
  "Return FORM as a string to show."
  (clip (written (syntax->datum form)) 1000))

;;; Predicates count as the same when they are written alike and mention no
;;; lexical variable.  What is compared is the form with each identifier
;;; replaced by the top-level name that it refers to.

(define (qualified-name name module)
  (if (equal? module (module-name (current-module)))
      name
      (vector name module)))

(define (top-level-macro-name id transformer)
  (let* ((module (or (syntax-module id) (module-name (current-module))))
         (macro (module-ref (resolve-module module) (syntax->datum id) #f)))
    (and (macro? macro)
         (eq? transformer (macro-binding macro))
         (qualified-name (syntax->datum id) module))))

(define (procedure-behind id transformer)
  ;; The identifier of the procedure that a macro from `define-inlinable' is for.
  (let ((reference (false-if-exception (transformer id))))
    (and (identifier? reference) reference)))

(define (top-level-name id declaration)
  (define (by-use binding)
    (vector (name-tag id declaration) (qualified-name #f (cdr binding)) #f))
  (call-with-values (lambda () (syntax-local-binding id))
    (lambda (kind value)
      (case kind
        ((global) (if (eq? (car value) (syntax->datum id))
                      (qualified-name (car value) (cdr value))
                      (by-use value)))
        ((macro) (or (top-level-macro-name id value)
                     (and (introduced? id)
                          (and=> (procedure-behind id value)
                                 (lambda (procedure)
                                   (and=> (binding-of procedure 'global)
                                          by-use))))))
        ((other) (syntax->datum id))    ;lambda, if and the like
        (else #f)))))

(define (plain-datum? datum)
  ;; A form that a program built may hold objects that only print alike.
  (cond ((pair? datum)
         (and (plain-datum? (car datum)) (plain-datum? (cdr datum))))
        ((vector? datum) (plain-datum? (vector->list datum)))
        (else (or (symbol? datum) (null? datum) (number? datum) (boolean? datum)
                  (char? datum) (string? datum) (keyword? datum)))))

(define (comparable-text form declaration variables)
  (define (variable-text id lexical)
    ;; Its number and its bound, for its name does not matter.
    (let loop ((variables variables) (number 0))
      (cond ((null? variables) #f)
            ((bound-identifier=? id (caar variables))
             (vector number (or (comparable-text (cdar variables) declaration '())
                                (lexical))))
            (else (loop (cdr variables) (1+ number))))))
  (define (resolve form bound quasi? lexical)
    (define (recur form) (resolve form bound quasi? lexical))
    (syntax-case form (quote quasiquote lambda)
      ;; In a quasiquote, what looks quoted or bound need not be.
      ((quasiquote datum)
       (list 'quasiquote (resolve #'datum bound #t lexical)))
      ((quote datum) (not quasi?) (syntax->datum form))
      ((lambda (id ...) . body)
       (and (not quasi?) (and-map identifier? #'(id ...)))
       (cons* 'lambda (syntax->datum #'(id ...))
              (resolve #'body (append #'(id ...) bound) #f lexical)))
      ((first . rest) (cons (recur #'first) (recur #'rest)))
      (id (identifier? #'id)
          (if (or-map (lambda (other) (bound-identifier=? other #'id)) bound)
              (vector (syntax->datum #'id))
              (or (variable-text #'id lexical)
                  (top-level-name #'id declaration)
                  (lexical))))
      (#(item ...) (list->vector (cons #f (recur #'(item ...)))))
      (_ (syntax->datum form))))
  (and (plain-datum? (syntax->datum form))
       (let ((tag (make-prompt-tag)))
         (call-with-prompt tag
           (lambda ()
             (object->string
              (resolve form '() #f (lambda () (abort-to-prompt tag)))))
           (const #f)))))

(define (named-module-tag)
  ;; A nameless module gets a generated name, which starts with a space.
  (and (not (string-prefix? " " (symbol->string
                                 (car (module-name (current-module))))))
       (module-tag (current-module))))

(define (variable-written variable)
  (syntax-text (if (cdr variable)
                   (list (car variable) (cdr variable))
                   (car variable))))

(define* (site-expression form predicates #:key (methods '()) rest
                          documentation parameters (comparable? #t)
                          (variables '()))
  "Return a constant for the site of the declaration FORM.  VARIABLES is a result
of `variable-bounds'."
  (constant (make-site #:methods methods
                       #:rest rest
                       #:texts (map (lambda (predicate)
                                      (and comparable?
                                           (comparable-text predicate form
                                                            variables)))
                                    predicates)
                       #:module (and comparable? (named-module-tag))
                       #:written (map syntax-text predicates)
                       #:source (syntax-source form)
                       #:documentation documentation
                       #:parameters parameters
                       #:variables (map variable-written variables))))
