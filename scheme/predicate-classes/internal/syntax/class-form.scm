;;; The parts of a class definition, parsed.

(define-module (predicate-classes internal syntax class-form)
  #:use-module (predicate-classes internal report text)
  #:use-module (predicate-classes internal syntax info)
  #:use-module (predicate-classes internal syntax meaning)
  #:use-module (predicate-classes internal syntax suspend)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (srfi srfi-9)
  #:use-module (srfi srfi-11)
  #:export (class-form-documentation
            class-form-late?
            class-form-minimal
            class-form-name
            class-form-partial?
            class-form-ranked?
            class-form-specs
            class-form-supers
            class-form-trailing
            class-form-variables
            parse-class
            spec-default
            spec-documentation
            spec-id
            spec-name
            spec-positions
            variable-index))

(define-record-type <class-form>
  (make-class-form name variables documentation specs supers minimal ranked?
                   late? partial? trailing)
  class-form?
  (name class-form-name)
  (variables class-form-variables)
  (documentation class-form-documentation)
  (specs class-form-specs)
  (supers class-form-supers)            ;expressions for `define-class!'
  (minimal class-form-minimal)
  (ranked? class-form-ranked?)
  (late? class-form-late?)
  (partial? class-form-partial?)
  (trailing class-form-trailing))       ;an alist from names to identifiers

(define-record-type <spec>
  (make-spec id positions documentation default)
  spec?
  (id spec-id)
  (positions spec-positions)
  (documentation spec-documentation)
  (default spec-default))               ;a list of one expression, or #f

(define (spec-name spec)
  "Return the name of the operation SPEC, a symbol."
  (syntax->datum (spec-id spec)))

(define (parse-signature form signature default)
  (define (spec id positions documentation)
    (for-each (lambda (position)
                (check-syntax (identifier? position) form position
                              "position ~s of operation ~a is no class \
variable or _; a default is written ((~a position ...) expression)"
                              position id id))
              positions)
    (make-spec id positions documentation default))
  (syntax-case signature ()
    ((id position ... documentation)
     (and (identifier? #'id) (string? (syntax->datum #'documentation)))
     (spec #'id #'(position ...) (syntax->datum #'documentation)))
    ((id position ...) (identifier? #'id) (spec #'id #'(position ...) #f))
    (_ (reject form signature "expected (operation position ...) or \
((operation position ...) default), got ~s" signature))))

(define (parse-spec form spec)
  (syntax-case spec ()
    (((id . positions) default)
     (let ((parsed (parse-signature form #'(id . positions) #'(default))))
       (warn-unless-callable (if (syntax-source spec) spec form) #'default
                             (length (spec-positions parsed))
                             (text "the default of ~a" (spec-name parsed)))
       parsed))
    (_ (parse-signature form spec #f))))

(define (variable-index id variables)
  "Return the index of ID among the class's VARIABLES, or #f."
  (let loop ((variables variables) (index 0))
    (cond ((null? variables) #f)
          ((bound-identifier=? id (car variables)) index)
          (else (loop (cdr variables) (1+ index))))))

(define (parse-super form name variables super)
  (syntax-case super ()
    ((id argument ...)
     (let ((info (lookup-class form #'id)))
       (check-syntax (not (free-identifier=? #'id name)) form #'id
                     "class ~a cannot extend itself" name)
       (check-syntax (= (length #'(argument ...)) (class-info-arity info))
                     form super "class ~a has ~a, not ~a" #'id
                     (plural (class-info-arity info) "variable")
                     (length #'(argument ...)))
       #`((abi list) #,(class-info-variable info)
               #,@(map (lambda (argument)
                         (check-syntax (and (identifier? argument)
                                            (variable-index argument variables))
                                       form argument
                                       "~s is no variable of class ~a"
                                       argument name))
                       #'(argument ...)))))
    (_ (reject form super "expected (Superclass variable ...), got ~s; write \
#:extends ((Superclass variable ...) ...)" super))))

(define (parse-supers form name variables option)
  (map (lambda (super) (parse-super form name variables super))
       (check-syntax (syntax->list option) form option
                     "expected #:extends ((Superclass variable ...) ...)")))

(define (parse-minimal form names option)
  (syntax-case option ()
    (((id ...) ...)
     (begin
       (for-each (lambda (id)
                   (check-syntax (memq (syntax->datum id) names) form id
                                 "~s in #:minimal is no operation of the class"
                                 id))
                 #'(id ... ...))
       (syntax->datum option)))
    (_ (reject form option "expected #:minimal ((operation ...) ...)"))))

(define (parse-overlap form option)
  (case (syntax->datum option)
    ((newest) #f)
    ((most-specific) #t)
    (else (reject form option "#:overlap is newest or most-specific, not ~s"
                  option))))

(define (parse-binding form option)
  (case (syntax->datum option)
    ((lexical) #f)
    ((late) #t)
    (else (reject form option "#:binding is lexical or late, not ~s" option))))

(define (parse-partial form option)
  (check-syntax (boolean? (syntax->datum option)) form option
                "#:partial is #t or #f, not ~s" option)
  (syntax->datum option))

(define (parse-trailing form names option)
  (syntax-case option ()
    (((id procedure) ...)
     (and-map identifier? #'(id ... procedure ...))
     (map (lambda (id procedure)
            (check-syntax (memq (syntax->datum id) names) form id
                          "~s in #:trailing is no operation of the class" id)
            (cons (syntax->datum id) procedure))
          #'(id ...) #'(procedure ...)))
    (_ (reject form option "expected #:trailing ((operation procedure) ...), \
where each procedure is an identifier"))))

(define (check-names form name variables specs)
  (for-each (lambda (id)
              (check-syntax (identifier? id) form id
                            "expected a name for the class or a class \
variable, got ~s" id))
            (cons name variables))
  (check-syntax (pair? variables) form name
                "class ~a needs a variable, as in (~a a)" name name)
  (check-distinct form variables "class variable")
  (check-distinct form (map spec-id specs) "operation"
                  (lambda (a b) (eq? (syntax->datum a) (syntax->datum b))))
  (check-distinct form (cons name (map spec-id specs)) "name"))

(define (parse-class form clause)
  "Return the class that CLAUSE, a part of FORM, defines."
  (syntax-case clause ()
    (((name variable ...) item ...)
     (let*-values (((variables) #'(variable ...))
                   ((documentation items) (split-documentation #'(item ...)))
                   ((options items)
                    (split-options form items
                                   '(#:extends #:minimal #:overlap #:binding
                                     #:partial #:trailing)))
                   ((specs) (map (lambda (spec) (parse-spec form spec)) items)))
       (define (option keyword default)
         (or (assq-ref options keyword) default))
       (check-names form #'name variables specs)
       (make-class-form
        #'name variables documentation specs
        (parse-supers form #'name variables (option #:extends #'()))
        (parse-minimal form (map spec-name specs) (option #:minimal #'()))
        (parse-overlap form (option #:overlap #'newest))
        (parse-binding form (option #:binding #'lexical))
        (parse-partial form (option #:partial #f))
        (parse-trailing form (map spec-name specs) (option #:trailing #'())))))
    (_ (reject form (and (pair? (syntax->datum clause)) clause)
               "expected (Name variable ...) and then the operations"))))
