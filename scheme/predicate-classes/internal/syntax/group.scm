;;; Binding early: the instances of one class, or the specialisations of one
;;; overload, that stand together in a unit (syntax/place.scm).
;;;
;;; The first form that has to do with them, the class's definition or else the
;;; first declaration, opens a group, and declarations join it as members.  When the
;;; expander comes back for the expressions, the group is complete.  If it is worth
;;; an entry (syntax/entry.scm), the opener's expression makes all the methods and
;;; entries in one `letrec'.  Each member still declares its instance at its own
;;; place and time, and only fetches its methods from there.

(define-module (predicate-classes internal syntax group)
  #:use-module (predicate-classes internal report text)
  #:use-module (predicate-classes internal syntax entry)
  #:use-module (predicate-classes internal syntax info)
  #:use-module (predicate-classes internal syntax names)
  #:use-module (predicate-classes internal syntax place)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-9)
  #:autoload (predicate-classes internal core) (%choose/list)
  #:export (entry-call
            group-definition
            group-expression
            join-group!
            make-method-plan
            member-expression
            open-group
            open-group!
            visible-entry))

(define-record-type <group>
  (make-group unit module id form overload? opened-by-class? variable members
              entries state)
  group?
  (unit group-unit)
  (module group-module)
  (id group-id)                         ;holds the class or the overload
  (form group-form)
  (overload? group-overload?)
  (opened-by-class? group-opened-by-class?)
  (variable group-variable set-group-variable!) ;holds it at run time
  (members group-members set-group-members!) ;newest first
  (entries %group-entries set-group-entries!) ;#f until it is complete
  (state group-state set-group-state!)) ;`made' once the opener is expanded

;; What a group needs to know of a method.  OPERATION is its info, or #f in an
;; overload.  PREDICATES has one or #f for each argument, or is #f if no entry
;; should call it.  REDIRECTED is the name of a procedure that the method's text
;; may call it by, or #f.  EXPAND returns its expression, given one for its
;; instance, the identifier that is bound to it, and any `#:snapshot' for
;; `body-region'.
(define-record-type <method-plan>
  (make-method-plan operation predicates redirected expand)
  method-plan?
  (operation plan-operation)
  (predicates plan-predicates)
  (redirected plan-redirected)
  (expand plan-expand))

(define-record-type <member>
  (make-member group plans)
  member?
  (group member-group)
  (plans member-plans))

(define-record-type <entry>
  (make-entry operation count rows size inner)
  entry?
  (operation entry-operation)
  (count entry-count)
  (rows entry-rows)                     ;lists of a plan, a slot and the tests
  (size entry-size)
  ;; The identifiers of the entry and its flags inside the `letrec'.
  (inner entry-inner set-entry-inner!))

;; Beyond this, testing in a row is slower than the core's hashing.
(define most-rows 64)

;;; While the expander takes the definitions.

;; The groups whose entries calls may use, newest first.  Nothing tells us when
;; a unit ends, so old ones just drop out.
(define recent-groups (make-thread-local-fluid '()))
(define most-recent-groups 100)

(define (make-recent! group)
  (let ((groups (cons group (delq group (fluid-ref recent-groups)))))
    (fluid-set! recent-groups
                (list-head groups (min (length groups) most-recent-groups)))))

(define (is-for? group id)
  (and (eq? (group-module group) (current-module))
       (free-identifier=? (group-id group) id)))

(define (open-group unit id)
  "Return the group of UNIT that declarations for ID can join, or #f."
  (find (lambda (group) (and (not (%group-entries group)) (is-for? group id)))
        (unit-groups unit)))

(define* (open-group! unit id form written #:key overload? by-class?)
  "Open a group in UNIT for the class or overload that the identifier ID holds.
FORM is the opener, and WRITTEN an identifier in it.  BY-CLASS? says that FORM
defines the class."
  (let ((group (make-group unit (current-module) id form overload? by-class?
                           (and (not (top-level-unit? unit))
                                (hidden-identifier
                                 written 'group
                                 (car (generate-temporaries '(group)))))
                           '() #f #f)))
    (set-unit-groups! unit (cons group (unit-groups unit)))
    group))

(define (join-group! group plans)
  "Return a new member of GROUP, whose methods have these PLANS."
  (let ((member (make-member group plans)))
    (set-group-members! group (cons member (group-members group)))
    ;; In a body the expander starts from the end.  What stands before the class
    ;; cannot call it, so all of the body may use the entries.
    (when (and (group-opened-by-class? group) (group-variable group))
      (make-recent! group))
    member))

;;; Laying out the entries.

(define (group-plans group)
  (append-map member-plans (reverse (group-members group))))

(define (same-operation? a b)
  (or (eq? a b)
      (and a b (eq? (operation-info-name a) (operation-info-name b)))))

(define (catch-all? row)
  (every (lambda (predicate)
           (or (not predicate) (eq? (syntax->datum predicate) 'anything?)))
         (plan-predicates (car row))))

(define (lay-out plans)
  ;; An entry for PLANS, which are of one operation and count; or #f.
  (call-with-values
      (lambda ()
        (partition catch-all?
                   (append-map (lambda (plan)
                                 (map (lambda (tests) (cons plan tests))
                                      (predicate-rows (plan-predicates plan))))
                               plans)))
    (lambda (last first)
      (let loop ((rows (append first last)) (slot first-flag) (placed '()))
        (cond ((pair? rows)
               (loop (cdr rows) (+ slot (flag-count (cdar rows)))
                     (cons (cons* (caar rows) slot (cdar rows)) placed)))
              ((and (> (length plans) 1) (<= 1 (length placed) most-rows))
               (make-entry (plan-operation (car plans))
                           (length (plan-predicates (car plans)))
                           (reverse placed) slot #f))
              (else #f))))))

(define (group-entries group)
  (define (alike? a b)
    (and (same-operation? (plan-operation a) (plan-operation b))
         (= (length (plan-predicates a)) (length (plan-predicates b)))))
  (unless (%group-entries group)
    (let ((plans (filter plan-predicates (group-plans group))))
      (set-group-entries!
       group
       (filter-map (lambda (one)
                     (lay-out (filter (lambda (plan) (alike? plan one)) plans)))
                   (delete-duplicates plans alike?)))))
  (%group-entries group))

(define (find-entry group operation count)
  (find (lambda (entry)
          (and (same-operation? operation (entry-operation entry))
               (= count (entry-count entry))))
        (group-entries group)))

(define (entry-name entry)
  (and=> (entry-operation entry) operation-info-name))

;;; Calls.

(define (inner-ids entry)
  (let ((ids (entry-inner entry)))
    (and ids (binding-of (car ids) 'lexical) ids)))

(define (outer-reference group entry)
  #`((abi vector-ref) #,(group-variable group)
                #,(1+ (list-index (lambda (other) (eq? other entry))
                                  (group-entries group)))))

(define (entry-call group operation count)
  "Return an expression for GROUP's entry for COUNT arguments of OPERATION, which
is #f in an overload; or #f.  The opener must have been expanded."
  (and=> (find-entry group operation count)
         (lambda (entry) (outer-reference group entry))))

(define (in-reach? group written)
  (if (top-level-unit? (group-unit group))
      (in-unit? written (group-unit group))
      (binding-of (group-variable group) 'lexical)))

(define (visible-entry operation written count)
  "In a macro: return an expression for an entry that takes a scope and COUNT
arguments of OPERATION, which is WRITTEN as that identifier here; or #f."
  (any (lambda (group)
         (and (not (group-overload? group))
              ;; Until its unit's definitions are over, a group must stay open.
              (or (%group-entries group) (in-reach? group written))
              (let ((entry (find-entry group operation count)))
                (and entry
                     (is-for? group (operation-info-class operation))
                     (cond ((inner-ids entry) => car)
                           (else (and (in-reach? group written)
                                      (outer-reference group entry))))))))
       (fluid-ref recent-groups)))

;; An overload or late operation is a variable, which may come to hold another
;; procedure.  So a call only goes to the entry while it has not.
(define (redirecting-transformer procedure entries scope?)
  (make-variable-transformer
   (lambda (form)
     (syntax-case form (set!)
       ((set! _ value) #`(set! #,procedure value))
       ((_ argument ...)
        (let ((ids (and=> (find (lambda (entry)
                                  (= (entry-count entry)
                                     (length #'(argument ...))))
                                (entries))
                          inner-ids)))
          (with-syntax (((x ...) (generate-temporaries #'(argument ...))))
            (if ids
                #`(let ((x argument) ...)
                    (if ((abi eq?) #,procedure #,(flags-procedure (cadr ids)))
                        (#,(car ids) #,@(if scope? '(#f) '()) x ...)
                        (#,procedure x ...)))
                #`(#,procedure argument ...)))))
       (_ (identifier? form) procedure)
       (_ (reject form #f "the arguments are not a list"))))))

(define (redirected group plans expression)
  (define (binding plan)
    (let ((id (plan-redirected plan)))
      #`(#,id (redirecting-transformer
               (syntax #,id)
               '#,(const (filter (lambda (entry)
                                      (same-operation? (plan-operation plan)
                                                       (entry-operation entry)))
                                    (group-entries group)))
               #,(not (group-overload? group))))))
  (let ((plans (filter plan-redirected plans)))
    (if (null? plans)
        expression
        #`(let-syntax #,(map binding plans) #,expression))))

;;; The opener's expression.

(define (offers group member)
  (filter-map (lambda (entry index)
                (let ((rows (filter (lambda (row)
                                      (memq (car row) (member-plans member)))
                                    (entry-rows entry))))
                  (and (pair? rows) (cons index (map cdr rows)))))
              (group-entries group)
              (iota (length (group-entries group)))))

(define (overload-procedure group operation entry-ids)
  (define (clause count)
    (let ((arguments (generate-temporaries (iota count)))
          (id (any (lambda (entry id) (and (= count (entry-count entry)) id))
                   (group-entries group) entry-ids)))
      #`(#,arguments #,(if id
                           #`(#,id #,@arguments)
                           (general-call operation #f '() arguments)))))
  #`(case-lambda
      #,@(map clause (delete-duplicates
                      (map length (filter-map plan-predicates
                                              (group-plans group)))))
      (arguments
       ((abi apply) ((abi %choose/list) #,operation #f arguments) arguments))))

(define (letrec-expression group operation)
  (let* ((members (reverse (group-members group)))
         (entries (group-entries group))
         (plans (group-plans group))
         (method-ids (map cons plans (generate-temporaries plans)))
         (instances (car (generate-temporaries '(instances))))
         (entry-ids (generate-temporaries entries))
         (flags-ids (generate-temporaries entries)))
    (define (method-id plan) (assq-ref method-ids plan))
    (define (snapshot plan)
      (let ((entry (find (lambda (entry)
                           (same-operation? (plan-operation plan)
                                            (entry-operation entry)))
                         entries)))
        (and entry (lambda () (flags-snapshot (cadr (entry-inner entry)))))))
    (define (method-bindings member index)
      (map (lambda (plan)
             #`(#,(method-id plan)
                #,(redirected group (member-plans member)
                              ((plan-expand plan)
                               #`((abi vector-ref) #,instances #,index)
                               (method-id plan) (snapshot plan)))))
           (member-plans member)))
    (define (entry-binding entry id flags)
      ;; Calls in the methods need these identifiers as they are bound here.
      #`(#,id #,(deferred
                  (lambda (id flags lambda-form)
                    (set-entry-inner! entry (list id flags))
                    lambda-form)
                  id flags
                  (entry-lambda (or (entry-name entry)
                                    (syntax->datum (group-id group)))
                                (or operation (operation-info-variable
                                               (entry-operation entry)))
                                (not operation) (entry-count entry) flags
                                (entry-size entry)
                                (map (lambda (row)
                                       (cons (method-id (car row)) (cdr row)))
                                     (entry-rows entry))))))
    #`(let ((#,instances ((abi make-vector) #,(length members) #f))
            #,@(map (lambda (entry flags)
                      #`(#,flags ((abi make-vector) #,(entry-size entry) #f)))
                    entries flags-ids))
        (letrec (#,@(map entry-binding entries entry-ids flags-ids)
                 #,@(append-map method-bindings members (iota (length members))))
          #,(and operation
                 #`((abi offer-overload-entry!)
                    #,operation
                    #,(overload-procedure group operation entry-ids)))
          ((abi make-group)
           #,instances
           ((abi list) #,@(map (lambda (member)
                           #`((abi list) #,@(map method-id (member-plans member))))
                         members))
           #,(constant (map (lambda (member) (offers group member)) members))
           ((abi list) #,@(map (lambda (entry flags)
                           #`((abi cons) #,(or operation (constant (entry-name entry)))
                                   #,flags))
                         entries flags-ids))
           #,@entry-ids)))))

;; Code of an earlier reading of the file may still use this variable, so its
;; name says all that such code relies on.
(define (top-level-name group)
  (string->symbol
   (text "% group ~a ~a"
         (new-tag (string->symbol
                   (object->string (or (binding-of (group-id group) 'global)
                                       (syntax->datum (group-id group)))))
                  (group-form group))
         (map (lambda (entry) (cons (entry-name entry) (entry-count entry)))
              (group-entries group)))))

;; Until the group has run, and so for the code of a local macro, the variable
;; holds entries that always take the general way.
(define (reserve-group! group name)
  (define (general-entry entry)
    (lambda (scope . arguments)
      (apply (%choose/list (primitive-eval (operation-info-variable
                                            (entry-operation entry)))
                           scope arguments)
             scope arguments)))
  (unless (module-local-variable (current-module) name)
    (module-define! (current-module) name
                    (apply vector #f (map general-entry (group-entries group))))))

(define (group-expression group . operation)
  "Return an expression that makes GROUP.  At top level it also defines the
variable for that.  An overload gives an expression for its OPERATION."
  (define (expand . operation)
    (define (make)
      (if (null? operation)
          (letrec-expression group #f)
          #`(let ((operation #,(car operation)))
              #,(letrec-expression group #'operation))))
    (set-group-state! group 'made)
    (cond ((null? (group-entries group)) #f)
          ((group-variable group) (make-recent! group) (make))
          (else
           (let ((name (top-level-name group)))
             (reserve-group! group name)
             (set-group-variable! group (global-identifier name))
             (make-recent! group)
             #`((abi define!) #,(constant name) #,(make))))))
  (apply deferred expand operation))

(define (group-definition group before . operation)
  "Return the definition of GROUP, which is in a body.  It evaluates the
expression BEFORE first.  OPERATION is as for `group-expression'."
  #`(define #,(group-variable group)
      (begin #,before #,(apply group-expression group operation))))

;;; The members' expressions.

(define (member-expression member alone together . forms)
  "Return an expression for the instance of MEMBER, which may be #f.  ALONE returns
one that makes the methods itself.  TOGETHER does otherwise, given a procedure
from expressions for the predicates to one for a list of those and the methods.
Both also get FORMS, as from `deferred'."
  (define (expand . forms)
    (define group (member-group member))
    (cond ((and (top-level-unit? (group-unit group)) (not (group-state group)))
           ;; Under `eval-when', a member is expanded and run before its opener.
           (set-group-members! group (delq member (group-members group)))
           (apply alone forms))
          ((null? (group-entries group)) (apply alone forms))
          (else
           (let ((variable (group-variable group))
                 (index (length (cdr (memq member (group-members group))))))
             #`((abi join-group!) #,variable #,index
                #,(apply together
                         (lambda (predicates)
                           #`((abi group-parts) #,variable #,index
                              #,@predicates))
                         forms))))))
  (if member
      (apply deferred expand forms)
      (apply alone forms)))
