;;; What the macros see of a predicate expression and the core cannot: which
;;; record type an SRFI 9 predicate tests, and how the expression is written.

(define-module (predicate-classes kernel syntax predicates)
  #:use-module (predicate-classes kernel run known)
  #:use-module (predicate-classes kernel run site)
  #:use-module (predicate-classes kernel syntax names)
  #:use-module (predicate-classes kernel syntax tools)
  #:use-module (ice-9 control)
  #:use-module ((system syntax) #:select (syntax-local-binding syntax-module))
  #:export (comparable-text local-predicate-expression predicate-expression
            site-expression srfi-9-type-identifier top-level-name))

(define (srfi-9-type-identifier form)
  "If FORM names an SRFI 9 predicate, return the identifier of its record type."
  (and=> (binding-of form 'macro)
         (lambda (transformer) (type-in-transformer transformer form))))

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
         (if type #`((abi note-record-predicate) #,form #,type) form)))))

;;; Predicates count as the same when they are written alike and mention no
;;; lexical variable.  What is compared is the form with each identifier
;;; replaced by the top-level name that it refers to.

(define (top-level-name id declaration)
  "Return what stands for ID, in DECLARATION, if it is bound at top level."
  (define name (syntax->datum id))
  (define here (module-name (current-module)))
  (define (in module name) (if (equal? module here) name (vector name module)))
  (define (by-use binding)
    (vector (name-tag id declaration) (in (cdr binding) #f) #f))
  (define (macro-name transformer)
    (let* ((module (or (syntax-module id) here))
           (macro (module-ref (resolve-module module) name #f)))
      (if (and (macro? macro) (eq? transformer (macro-binding macro)))
          (in module name)
          ;; One from `define-inlinable' goes by the procedure behind it.
          (and (introduced? id)
               (and=> (binding-of (false-if-exception (transformer id)) 'global)
                      by-use)))))
  (call-with-values (lambda () (syntax-local-binding id))
    (lambda (kind value)
      (case kind
        ((global) (if (eq? (car value) name)
                      (in (cdr value) name)
                      (by-use value)))
        ((macro) (macro-name value))
        ((other) name)                  ;lambda, if and the like
        (else #f)))))

(define (plain-datum? datum)
  ;; A form that a program built may hold objects that only print alike.
  (cond ((pair? datum)
         (and (plain-datum? (car datum)) (plain-datum? (cdr datum))))
        ((vector? datum) (plain-datum? (vector->list datum)))
        (else (or (symbol? datum) (null? datum) (number? datum) (boolean? datum)
                  (char? datum) (string? datum) (keyword? datum)))))

(define* (comparable-text form declaration #:optional (name-of top-level-name))
  "Return a string that is equal for predicates written like FORM, or #f.
NAME-OF returns what stands for an identifier of DECLARATION, or #f."
  (define (resolve form bound quasi? give-up)
    (define (recur form) (resolve form bound quasi? give-up))
    (syntax-case form (quote quasiquote lambda)
      ;; In a quasiquote, what looks quoted or bound need not be.
      ((quasiquote datum) (list 'quasiquote (resolve #'datum bound #t give-up)))
      ((quote datum) (not quasi?) (syntax->datum form))
      ((lambda (id ...) . body)
       (and (not quasi?) (and-map identifier? #'(id ...)))
       (cons* 'lambda (syntax->datum #'(id ...))
              (resolve #'body (append #'(id ...) bound) #f give-up)))
      ((first . rest) (cons (recur #'first) (recur #'rest)))
      (#(item ...) (list->vector (cons #f (recur #'(item ...)))))
      (_ (cond ((not (identifier? form)) (syntax->datum form))
               ((or-map (lambda (id) (bound-identifier=? id form)) bound)
                (vector (syntax->datum form)))
               (else (or (name-of form declaration) (give-up #f)))))))
  (and (plain-datum? (syntax->datum form))
       (let/ec give-up (object->string (resolve form '() #f give-up)))))

(define* (site-expression form predicates #:key (text comparable-text)
                          #:allow-other-keys #:rest fields)
  "Return a constant for the site of the declaration FORM, with further FIELDS
for `make-site'.  TEXT is like `comparable-text', or #f to compare nothing."
  ;; Deferred, since a definition further down in a body binds names here too.
  (deferred
    (lambda ()
      (constant
       (apply make-site
              #:texts (map (lambda (predicate) (and text (text predicate form)))
                           predicates)
              #:module (and text (named-module-tag (current-module)))
              #:written (map syntax-text predicates)
              #:source (syntax-source form)
              fields)))))
