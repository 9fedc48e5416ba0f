;;; The code of a group (syntax/group.scm) that has entries.
;;;
;;; The opener's expression makes all the methods and entries in one `letrec'.
;;; Each member still declares its instance at its own place and time, and only
;;; fetches its methods from there (run/group.scm).

(define-module (predicate-classes internal syntax group-code)
  #:use-module (predicate-classes internal report text)
  #:use-module (predicate-classes internal syntax entry)
  #:use-module (predicate-classes internal syntax group)
  #:use-module (predicate-classes internal syntax info)
  #:use-module (predicate-classes internal syntax names)
  #:use-module (predicate-classes internal syntax place)
  #:use-module (predicate-classes internal syntax redirect)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (srfi srfi-1)
  #:autoload (predicate-classes internal core) (%choose/list)
  #:export (group-definition
            group-expression
            member-expression
            procedure-in-group))

(define (entry-name entry)
  (and=> (entry-operation entry) operation-info-name))

;;; The `letrec'.  OPERATION is the identifier of an overload's, or else #f.
;;; IDS is an alist from each method to its identifier, and from each entry to
;;; the three of `entry-inner'.

(define (entry-binding group operation ids entry)
  (define (note-inner expression . inner)
    (set-entry-inner! entry inner)
    expression)
  (let ((inner (assq-ref ids entry)))
    #`(#,(first inner)
       #,(apply deferred note-inner
                (entry-lambda (or (entry-name entry)
                                  (syntax->datum (group-id group)))
                              (or operation (operation-info-variable
                                             (entry-operation entry)))
                              (not operation) (entry-count entry) (second inner)
                              (entry-size entry)
                              (map (lambda (row)
                                     (cons (assq-ref ids (car row)) (cdr row)))
                                   (entry-rows entry)))
                inner))))

(define (method-parts group ids member instance)
  ;; For each method, its binding paired with the expression that hands it out.
  (define (snapshot method)
    (and=> (find (lambda (entry)
                   (or (not (group-method-operation method))
                       (method-for? method entry)))
                 (group-entries group))
           (lambda (entry)
             (lambda () (flags-snapshot (second (entry-inner entry)))))))
  (map (lambda (method)
         (let ((id (assq-ref ids method)))
           (define-values (inner outer)
             ((method-expand method) instance id (snapshot method)))
           (cons #`(#,id #,(redirected group member inner)) outer)))
       (member-methods member)))

(define (overload-procedure group operation ids)
  (define (clause count)
    (let ((arguments (generate-temporaries (iota count)))
          (entry (find (lambda (entry) (= count (entry-count entry)))
                       (group-entries group))))
      #`(#,arguments
         #,(if entry
               #`(#,(first (assq-ref ids entry)) #,@arguments)
               (general-call operation #f '() arguments)))))
  #`(case-lambda
      #,@(map clause (delete-duplicates
                      (map length (filter-map method-predicates
                                              (group-methods group)))))
      (arguments
       ((abi apply) ((abi %choose/list) #,operation #f arguments) arguments))))

(define (member-offers group member)
  (filter-map (lambda (entry index)
                (let ((rows (filter (lambda (row)
                                      (memq (car row) (member-methods member)))
                                    (entry-rows entry))))
                  (and (pair? rows) (cons index (map cdr rows)))))
              (group-entries group)
              (iota (length (group-entries group)))))

(define (group-value group operation ids instances parts)
  (define (entry-data entry)
    (let ((inner (assq-ref ids entry)))
      #`((abi list) #,(or operation (constant (entry-name entry)))
         #,(second inner)
         (lambda (procedure) (set! #,(third inner) procedure)))))
  #`((abi make-group)
     #,instances
     ((abi list) #,@(map (lambda (parts) #`((abi list) #,@(map cdr parts)))
                         parts))
     #,(constant (map (lambda (member) (member-offers group member))
                      (group-members group)))
     ((abi list) #,@(map entry-data (group-entries group)))
     #,@(map (lambda (entry) (first (assq-ref ids entry)))
             (group-entries group))))

(define (letrec-expression group operation)
  (let* ((members (group-members group))
         (entries (group-entries group))
         (methods (group-methods group))
         (instances (car (generate-temporaries '(instances))))
         (ids (append (map cons methods (generate-temporaries methods))
                      (map (lambda (entry)
                             (cons entry (generate-temporaries (iota 3))))
                           entries)))
         (parts (map (lambda (member index)
                       (method-parts group ids member
                                     #`((abi vector-ref) #,instances #,index)))
                     members (iota (length members)))))
    (define (entry-variables entry)
      (let ((inner (assq-ref ids entry)))
        #`((#,(second inner) ((abi make-vector) #,(entry-size entry) #f))
           (#,(third inner) #,instances))))
    #`(let* ((#,instances ((abi make-vector) #,(length members) #f))
             #,@(append-map entry-variables entries))
        ;; The entries come first, so that the methods know their identifiers.
        (letrec (#,@(map (lambda (entry)
                           (entry-binding group operation ids entry))
                         entries)
                 #,@(map car (concatenate parts)))
          #,(and operation
                 #`((abi offer-overload-entry!)
                    #,operation #,(overload-procedure group operation ids)))
          #,(group-value group operation ids instances parts)))))

;;; The opener.

;; Code of an earlier reading of the file may still use this variable, so its
;; name says all that such code relies on.
(define (top-level-name group)
  (let ((holder (or (binding-of (group-id group) 'global)
                    (syntax->datum (group-id group)))))
    (string->symbol
     (text "% group ~a ~a"
           (new-tag (string->symbol (object->string holder)) (group-form group))
           (map (lambda (entry) (cons (entry-name entry) (entry-count entry)))
                (group-entries group))))))

;; Until the group has run, and so for the code of a local macro, the variable
;; holds entries that always take the general way.
(define (reserve-variable! group name)
  (define (general-entry entry)
    (lambda (scope . arguments)
      (let ((operation (primitive-eval (operation-info-variable
                                        (entry-operation entry)))))
        (apply (%choose/list operation scope arguments) scope arguments))))
  (unless (module-local-variable (current-module) name)
    (module-define! (current-module) name
                    (apply vector #f
                           (map general-entry (group-entries group))))))

(define (group-expression group . operation)
  "Return an expression that makes GROUP.  At top level it also defines the
variable for that.  An overload gives an expression for its OPERATION."
  (define (expand . operation)
    (define (make)
      (if (null? operation)
          (letrec-expression group #f)
          #`(let ((operation #,(car operation)))
              #,(letrec-expression group #'operation))))
    (note-group-made! group)
    (cond ((null? (group-entries group)) #f)
          ((group-variable group) (make))
          (else
           (let ((name (top-level-name group)))
             (reserve-variable! group name)
             (set-group-variable! group (global-identifier name))
             #`((abi define!) #,(constant name) #,(make))))))
  (apply deferred expand operation))

(define (group-definition group before . operation)
  "Return the definition of GROUP, which is in a body.  It evaluates the
expression BEFORE first.  OPERATION is as for `group-expression'."
  #`(define #,(group-variable group)
      (begin #,before #,(apply group-expression group operation))))

;;; The members.

(define (with-member member alone together forms)
  ;; TOGETHER gets the group's variable and the member's number.
  (define (expand . forms)
    (define group (member-group member))
    (cond ((and (top-level-unit? (group-unit group)) (not (group-made? group)))
           ;; Under `eval-when', a member is expanded and run before its opener.
           (leave-group! member)
           (apply alone forms))
          ((null? (group-entries group)) (apply alone forms))
          (else (apply together (group-variable group)
                       (list-index (lambda (other) (eq? other member))
                                   (group-members group))
                       forms))))
  (if member
      (apply deferred expand forms)
      (apply alone forms)))

(define (member-expression member alone together . forms)
  "Return an expression for the instance of MEMBER, which may be #f.  ALONE
returns one that makes the methods itself.  TOGETHER does otherwise, given a
procedure from expressions for the predicates to one for a list of those and
the methods.  Both also get FORMS, as from `deferred'."
  (define (join variable index . forms)
    #`((abi join-group!) #,variable #,index
       #,(apply together
                (lambda (predicates)
                  #`((abi group-parts) #,variable #,index #,@predicates))
                forms)))
  (with-member member alone join forms))

(define (procedure-in-group group make-procedure)
  "Return an expression for the `lambda' that MAKE-PROCEDURE returns, given any
`#:snapshot' for `body-region'.  If GROUP is not #f, that goes among its
methods, where calls of entries cost least."
  (define (expand instance self snapshot)
    (values (make-procedure snapshot) self))
  (with-member (and group
                    (join-group! group
                                 (list (make-group-method #f #f #f expand))))
               (lambda () (make-procedure #f))
               (lambda (variable index)
                 #`((abi car) ((abi group-parts) #,variable #,index)))
               '()))
