;;; The forms that define overloads: which one a form means, and its name.

(define-module (predicate-classes overload syntax)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel syntax names)
  #:use-module (predicate-classes kernel syntax predicates)
  #:use-module (predicate-classes kernel syntax tools)
  #:use-module ((predicate-classes overload run) #:select (overload?))
  #:use-module (predicate-classes overload specialisation)
  #:use-module (predicate-classes overload stand-in)
  #:use-module ((srfi srfi-1) #:select (list-index))
  #:use-module (srfi srfi-11)
  #:use-module ((system syntax internal)
                #:select (make-syntax syntax-module syntax-wrap))
  #:autoload (predicate-classes types for-all) (variable-bounds)
  #:export (expand-addition expand-declare-overload expand-define/overload
            expand-resolve-overload))

;;; At top level, a form finds its overload when it runs (top-level.scm).

(define (holds-overload? variable)
  (and variable
       (variable-bound? variable)
       (or (overload? (variable-ref variable))
           (stand-in? (variable-ref variable)))))

(define (stand-in! name defined?)
  ;; Give the current module a variable NAME that is no macro.
  (let* ((variable (module-variable (current-module) name))
         (meaning (former-meaning variable)))
    (module-define! (current-module) name
                    (if (or (not meaning) (macro? (car meaning))
                            (and (procedure? (car meaning))
                                 (not (struct? (car meaning)))))
                        (make-stand-in name variable defined?)
                        (car meaning)))))

;; A second `define' of a name draws a warning, and no form can know that it is
;; the first.  So only one that hides an import has a `define', without which
;; compiled code might go on using that.  The others have an assignment that
;; never runs, to keep the compiler from taking an earlier value for a constant.
(define (bind-users-name unit id own? make-expression)
  (let* ((name (syntax->datum id))
         (module (current-module))
         (own (module-local-variable module name))
         (visible (module-variable module name))
         (ready? (holds-overload? (if own? own visible)))
         (hides-import? (and (not ready?) (not own) (former-meaning visible)))
         (names (if ready? '() (names-to-undo unit (list id))))
         (value (undoable names (make-expression #`'#,id))))
    (unless ready?
      (stand-in! name hides-import?))
    (cond (hides-import? #`(begin (define #,id #,value)
                                  ;; At -O3, that may have made no variable.
                                  ((abi bind-overload!) '#,id #,id)))
          ((and ready? (or (not own) (stand-in-defined? (variable-ref own))))
           #`((abi bind-overload!) '#,id #,value))
          (else #`(begin (if #f #,(assignment name #f))
                         ((abi bind-overload!) '#,id #,value))))))

(define (bind-macros-name unit id form make-expression)
  (define (real-name) (constant (global-name id)))
  #`(begin
      #,(define-variable-apart unit (name-tag id form) id
          (make-expression (deferred real-name)))
      #,(deferred
          (lambda ()
            (unless (holds-overload? (global-variable id))
              (stand-in! (global-name id) #t))
            ;; At -O3 a private definition makes no variable for a reload to
            ;; find.
            (as-expression #`((abi define!) #,(real-name) #,id)
                           #'(if #f #f))))))

(define (add-at-top-level form id add unit)
  (define (add-to overload)
    #`(let ((overload #,overload))
        #,(add #'overload)
        overload))
  (define (add-to-variable variable)
    (add-to #`((abi top-level-overload) #,variable '#,id)))
  (cond ((not (introduced? id)) (bind-users-name unit id #f add-to-variable))
        ((holds-overload? (global-variable id))
         #`(begin #,(add-to id) (if #f #f)))
        (else (bind-macros-name unit id form add-to-variable))))

;;; In a body, the unit has a list for each overload: its name, and then its
;;; signatures so far.

(define (body-overloads unit) (hashq-ref (unit-notes unit) 'overloads '()))

(define (body-overload unit id)
  (or-map (lambda (known) (and (free-identifier=? (car known) id) known))
          (body-overloads unit)))

(define (start-body-overload! unit id)
  (hashq-set! (unit-notes unit) 'overloads
              (cons (list id) (body-overloads unit))))

(define (same-signature? one other)
  ;; Each starts with its type variables, whose names do not matter.
  (define (number id signature)
    (list-index (lambda (variable) (bound-identifier=? id (car variable)))
                (car signature)))
  (let same? ((a one) (b other))
    (syntax-case (list a b) ()
      (((a . more-a) (b . more-b))
       (and (same? #'a #'b) (same? #'more-a #'more-b)))
      ((a b) (and (identifier? #'a) (identifier? #'b))
       (and (eqv? (number #'a one) (number #'b other))
            (or (number #'a one) (free-identifier=? #'a #'b))))
      (_ (equal? (syntax->datum a) (syntax->datum b))))))

(define (note-signature! known specialisation)
  (let ((signature (cons* (if (generic? specialisation)
                              (variable-bounds
                               (specialisation-variables specialisation))
                              '())
                          (specialisation-rest specialisation)
                          (written-predicates specialisation)))
        (name (specialisation-name specialisation)))
    (when (or-map (lambda (other) (same-signature? signature other))
                  (cdr known))
      (reject (specialisation-form specialisation) name
              "this body already defines ~a for ~a" name
              (syntax-text (cddr signature))))
    (set-cdr! known (cons signature (cdr known)))))

(define (names-procedure? id)
  (or (and (binding-of id 'macro) #t)
      (let ((meaning (former-meaning (global-variable id))))
        (and meaning (procedure? (car meaning))))))

(define (may-name-overload? id)
  (or (holds-overload? (global-variable id)) (binding-of id 'lexical)
      (eq? (and=> (binding-of id 'macro) transformer-info) 'overload)))

;; A new overload that hides another was meant to add to it, if the body ends
;; there.  No macro can see that, but it can see that its name is never used:
;; the expressions that end a body are expanded before its definitions.
(define (watched-overload form id overload additions)
  (define variable (hidden-identifier id 'overload id))
  (define used? #f)
  (define last-definition? #f)
  (define transformer
    (make-variable-transformer
     (lambda (use)
       (set! used? #t)
       (syntax-case use (set!)
         ((set! _ value) #`(set! #,variable value))
         ((_ . arguments) #`(#,variable . arguments))
         (_ variable)))))
  (define (check)
    (when (and last-definition? (not used?))
      (warn-about form "this body ends with its first define/overload of ~a, \
which makes a new ~a that nothing calls; to add to the outer one, define it \
where that is" id id))
    #f)
  (set! (transformer-info transformer) 'overload)
  #`(begin
      (define #,variable (begin #,(deferred check) #,overload))
      (define-syntax #,id '#,transformer)
      #,(deferred (lambda () (additions variable)))
      #,(as-expression (deferred (lambda ()
                                   (set! last-definition? #t)
                                   #'*unspecified*)))))

(define (add-in-body form id specialisations add unit)
  (define (additions overload)
    (for-each (lambda (specialisation)
                (note-signature! (body-overload unit id) specialisation))
              specialisations)
    #`(begin #,(add overload) (if #f #f)))
  (if (body-overload unit id)
      (additions id)
      (let ((overload (keeping unit #`((abi make-overload) '#,id
                                       #,(names-procedure? id)))))
        (start-body-overload! unit id)
        (if (may-name-overload? id)
            (watched-overload form id overload additions)
            #`(begin (define #,id #,overload)
                     #,(deferred (lambda () (additions id))))))))

;;; Declaring.

(define (sees-instances? id)
  (and=> (binding-of id 'macro)
         (lambda (transformer)
           (or (shared-name? (transformer-info transformer))
               (eq? (transformer-info transformer) 'qualified)
               (procedure-property transformer 'dispatch-explainer)))))

(define (live-value id meaning)
  ;; As a value, an operation or the like would keep the instances of this moment.
  (if (sees-instances? id)
      #`(lambda arguments #((name . #,id)) ((abi apply) #,meaning arguments))
      meaning))

(define (without-rib id rib)
  (let ((wrap (syntax-wrap id)))
    (make-syntax (syntax->datum id) (cons (car wrap) (delq rib (cdr wrap)))
                 (syntax-module id) #f)))

(define (outside-unit id unit)
  ;; The expander adds no rib to what a macro returns within an expression.
  (deferred (lambda () (without-rib id (unit-rib unit)))))

(define (former-value id unit)
  (let ((transformer (binding-of id 'macro)))
    (cond ((or (not (top-level-unit? unit)) (introduced? id))
           (live-value id (outside-unit id unit)))
          (transformer
           (live-value id #`(let-syntax ((former '#,transformer)) former)))
          (else #`((abi former-procedure) '#,id)))))

(define (expand-declaration form id documentation fallback unit)
  (let* ((known? (and (not (top-level-unit? unit)) (body-overload unit id)))
         (fallback (and fallback
                        #`((abi checked-fallback)
                           #,(if (and (not known?) (identifier? fallback)
                                      (free-identifier=? fallback id))
                                 (former-value id unit)
                                 (live-value fallback fallback))))))
    (define (declare variable)
      #`((abi declared-overload) #,variable '#,id #,documentation #,fallback))
    (cond (known? #`((abi redeclare-overload!) #,id #,documentation #,fallback))
          ((not (top-level-unit? unit))
           (start-body-overload! unit id)
           #`(define #,id
               #,(keeping unit #`((abi make-declared-overload)
                                  '#,id #,documentation #,fallback))))
          ((introduced? id) (bind-macros-name unit id form declare))
          (else (bind-users-name unit id #t declare)))))

;;; The forms.

(define (with-definition-unit form expand)
  (with-unit (lambda (unit)
               (check-syntax unit form #f "an overload cannot be defined \
within an expression; put this form at top level or in a body")
               (expand unit))))

(define (expand-addition form id specialisations make-instances)
  "Expand FORM, which adds SPECIALISATIONS to the overload ID.  MAKE-INSTANCES
gets an identifier for that and whether FORM is at top level, and returns an
expression for the list of their instances."
  (with-definition-unit
   form
   (lambda (unit)
     (define (add overload)
       (and (pair? specialisations)
            #`((abi add-specialisations!)
               #,overload #,(make-instances overload (top-level-unit? unit)))))
     (if (top-level-unit? unit)
         (add-at-top-level form id add unit)
         (add-in-body form id specialisations add unit)))))

(define (expand-define/overload form)
  "Expand FORM, a use of `define/overload'."
  (syntax-case form ()
    ((_ (name . parameters) first rest ...)
     (identifier? #'name)
     (let ((one (parse-specialisation form form #'name #'parameters
                                      #'(first rest ...))))
       (expand-addition form #'name (list one)
                        (lambda (overload top-level?)
                          (lone-specialisation one overload top-level?)))))
    (_ (reject form #f "expected (define/overload (name parameter ...) \
body ...)"))))

(define (expand-declare-overload form)
  "Expand FORM, a use of `declare-overload'."
  (define (malformed subform)
    (reject form subform "expected (declare-overload name [docstring] \
[#:fallback procedure])"))
  (syntax-case form ()
    ((_ name item ...)
     (identifier? #'name)
     (let*-values (((documentation items) (split-documentation #'(item ...)))
                   ((options items) (split-options form items '(#:fallback))))
       (unless (null? items)
         (malformed (car items)))
       (with-definition-unit form
                             (lambda (unit)
                               (expand-declaration form #'name documentation
                                                   (assq-ref options #:fallback)
                                                   unit)))))
    (_ (malformed #f))))

(define (expand-resolve-overload form)
  "Expand FORM, a use of `resolve-overload'."
  (syntax-case form ()
    ((_ overload predicate ...)
     #`((abi resolve-overload) overload
        #,@(map predicate-expression #'(predicate ...))))
    (_ (identifier? form) #'(abi resolve-overload))
    (_ (reject form #f "expected (resolve-overload overload predicate ...)"))))
