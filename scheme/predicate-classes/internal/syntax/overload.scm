;;; The forms that define overloads: which one a form means, and its name.

(define-module (predicate-classes internal syntax overload)
  #:use-module (predicate-classes internal run rebinding)
  #:use-module ((predicate-classes internal run overload) #:select (overload?))
  #:use-module (predicate-classes internal syntax for-all)
  #:use-module (predicate-classes internal syntax meaning)
  #:use-module (predicate-classes internal syntax names)
  #:use-module (predicate-classes internal syntax overload-form)
  #:use-module (predicate-classes internal syntax place)
  #:use-module (predicate-classes internal syntax predicate)
  #:use-module (predicate-classes internal syntax specialisation)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module ((srfi srfi-1) #:select (list-index))
  #:use-module (srfi srfi-11)
  #:export (expand-declare-overload
            expand-define/overload
            expand-define/overloads
            expand-resolve-overload))

;;; At top level, a form finds its overload when it runs (run/top-level.scm).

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

(define (bind-macros-name id form make-expression)
  (define (real-name) (constant (global-name id)))
  #`(begin
      (define-apart #,(name-tag id form) define #,id
        #,(make-expression (deferred real-name)))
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
        (else (bind-macros-name id form add-to-variable))))

;;; In a body, the unit has a list for each overload: its name, and then its
;;; signatures so far.

(define (body-overload unit id)
  (or-map (lambda (known) (and (free-identifier=? (car known) id) known))
          (unit-overloads unit)))

(define (start-body-overload! unit id)
  (set-unit-overloads! unit (cons (list id) (unit-overloads unit)))
  (car (unit-overloads unit)))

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
  (let ((signature (cons* (variable-bounds
                           (specialisation-variables specialisation))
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

(define (add-in-body id specialisations add unit)
  (let ((known (body-overload unit id)))
    (if known
        (begin
          (for-each (lambda (specialisation)
                      (note-signature! known specialisation))
                    specialisations)
          #`(begin #,(add id) (if #f #f)))
        (begin
          (start-body-overload! unit id)
          #`(begin
              (define #,id ((abi make-overload) '#,id #,(names-procedure? id)))
              #,(deferred
                  (lambda () (add-in-body id specialisations add unit))))))))

;;; Declaring.

(define (live-value id meaning)
  ;; As a value, an operation would keep the instances of this moment.
  (if (operation-meaning id id)
      #`(lambda arguments ((abi apply) #,meaning arguments))
      meaning))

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
                                 fallback)))))
    (define (declare variable)
      #`((abi declared-overload) #,variable '#,id #,documentation #,fallback))
    (cond (known? #`((abi redeclare-overload!) #,id #,documentation #,fallback))
          ((not (top-level-unit? unit))
           (start-body-overload! unit id)
           #`(define #,id
               ((abi make-declared-overload) '#,id #,documentation #,fallback)))
          ((introduced? id) (bind-macros-name id form declare))
          (else (bind-users-name unit id #t declare)))))

;;; The forms.

(define (with-definition-unit form expand)
  (with-unit (lambda (unit)
               (check-syntax unit form #f "an overload cannot be defined \
within an expression; put this form at top level or in a body")
               (expand unit))))

(define (expand-addition form id specialisations make-instances)
  (with-definition-unit
   form
   (lambda (unit)
     (define (add overload)
       (and (pair? specialisations)
            #`((abi add-specialisations!)
               #,overload #,(make-instances specialisations overload
                                            (top-level-unit? unit)))))
     (if (top-level-unit? unit)
         (add-at-top-level form id add unit)
         (add-in-body id specialisations add unit)))))

(define (expand-define/overload form)
  "Expand FORM, a use of `define/overload'."
  (syntax-case form ()
    ((_ (name . parameters) first rest ...)
     (identifier? #'name)
     (expand-addition form #'name
                      (list (parse-specialisation form form #'name #'parameters
                                                  #'(first rest ...)))
                      lone-specialisation))
    (_ (reject form #f "expected (define/overload (name parameter ...) \
body ...)"))))

(define (expand-define/overloads form)
  "Expand FORM, a use of `define/overloads'."
  (define (parse name clause)
    (syntax-case clause ()
      ((parameters first rest ...)
       (parse-specialisation form (if (syntax-source clause) clause form) name
                             #'parameters #'(first rest ...)))
      (_ (reject form clause "expected ((parameter ...) body ...), got ~s"
                 clause))))
  (syntax-case form ()
    ((_ name clause ...)
     (identifier? #'name)
     (expand-addition form #'name
                      (map (lambda (clause) (parse #'name clause))
                           #'(clause ...))
                      several-specialisations))
    (_ (reject form #f "expected (define/overloads name ((parameter ...) \
body ...) ...)"))))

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
