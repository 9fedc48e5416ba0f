;;; Binding early: the instances of one class, or the specialisations of one
;;; overload, that stand together in a unit (syntax/place.scm).
;;;
;;; The class's definition, or else the first declaration, opens a group, and
;;; declarations join it as members.  When the expander comes back for the
;;; expressions, the group is complete, and its entries (syntax/entry.scm) are
;;; laid out.  syntax/group-code.scm makes the code.

(define-module (predicate-classes internal syntax group)
  #:use-module (predicate-classes internal syntax entry)
  #:use-module (predicate-classes internal syntax info)
  #:use-module (predicate-classes internal syntax names)
  #:use-module (predicate-classes internal syntax place)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-9)
  #:export (entry-call
            entry-count
            entry-inner
            entry-operation
            entry-rows
            entry-size
            group-entries
            group-form
            group-id
            group-made?
            group-members
            group-method-operation
            group-methods
            group-overload?
            group-unit
            group-variable
            inner-identifiers
            join-group!
            leave-group!
            make-group-method
            member-group
            member-methods
            method-expand
            method-for?
            method-predicates
            method-redirected
            note-group-made!
            open-group
            open-group!
            set-entry-inner!
            set-group-variable!
            visible-entry))

(define-record-type <group>
  (make-group unit module id form overload? by-class? variable members entries
              made?)
  group?
  (unit group-unit)
  (module group-module)
  (id group-id)                         ;holds the class or the overload
  (form group-form)                     ;the opener
  (overload? group-overload?)
  (by-class? opened-by-class?)
  (variable group-variable set-group-variable!) ;holds it at run time
  (members newest-members set-newest-members!)
  (entries known-entries set-known-entries!) ;#f until it is complete
  (made? group-made? set-group-made!))  ;whether the opener is expanded

(define-record-type <member>
  (make-member group methods)
  member?
  (group member-group)
  (methods member-methods))

(define-record-type <group-method>
  (make-group-method operation predicates redirected expand)
  group-method?
  (operation group-method-operation)          ;its info, or #f in an overload
  ;; One or #f for each argument; or #f if no entry should call the method.
  (predicates method-predicates)
  ;; The name by which its text may call the overload or late operation, or #f.
  (redirected method-redirected)
  ;; Given an expression for its instance, its identifier and any `#:snapshot'
  ;; for `body-region', returns two expressions as `suspend-apart' does.
  (expand method-expand))

(define-record-type <entry>
  (make-entry operation count rows size inner)
  entry?
  (operation entry-operation)
  (count entry-count)                   ;of arguments
  (rows entry-rows)                     ;lists of a method, a slot and the tests
  (size entry-size)                     ;of its vector of flags
  ;; The identifiers that the methods see for the entry, its flags, and the
  ;; procedure of its operation.
  (inner entry-inner set-entry-inner!))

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
  (find (lambda (group) (and (not (known-entries group)) (is-for? group id)))
        (unit-groups unit)))

(define* (open-group! unit id form written #:key overload? by-class?)
  "Open a group in UNIT for the class or overload that the identifier ID holds.
FORM is the opener, and WRITTEN an identifier in it.  BY-CLASS? says that FORM
defines the class."
  (let* ((variable (and (not (top-level-unit? unit))
                        (apply hidden-identifier written 'group
                               (generate-temporaries '(group)))))
         (group (make-group unit (current-module) id form overload? by-class?
                            variable '() #f #f)))
    (set-unit-groups! unit (cons group (unit-groups unit)))
    group))

(define (join-group! group methods)
  "Return a new member of GROUP, which has these METHODS."
  (let ((member (make-member group methods)))
    (set-newest-members! group (cons member (newest-members group)))
    ;; In a body the expander starts from the end.  What stands before the class
    ;; cannot call it, so all of the body may use the entries.
    (when (and (opened-by-class? group) (group-variable group))
      (make-recent! group))
    member))

(define (leave-group! member)
  "Take MEMBER out of its group, which is not complete yet."
  (let ((group (member-group member)))
    (set-newest-members! group (delq member (newest-members group)))))

(define (group-members group)
  "Return the members of GROUP, in order."
  (reverse (newest-members group)))

(define (group-methods group)
  "Return the methods of all of GROUP's members, in order."
  (append-map member-methods (group-members group)))

;;; Laying out the entries.

;; Beyond this, testing in a row is slower than the core's hashing.
(define most-rows 64)

(define (same-operation? a b)
  (or (eq? a b)
      (and a b (eq? (operation-info-name a) (operation-info-name b)))))

(define (method-for? method entry)
  "Return true if METHOD is for the operation of ENTRY."
  (same-operation? (group-method-operation method) (entry-operation entry)))

(define (catch-all? method)
  (every (lambda (predicate)
           (or (not predicate) (eq? (syntax->datum predicate) 'anything?)))
         (method-predicates method)))

(define (method-rows method)
  (map (lambda (tests) (cons method tests))
       (predicate-rows (method-predicates method))))

(define (ordered-rows methods)
  (let* ((special (append-map method-rows (remove catch-all? methods)))
         (rows (append special
                       (remove (lambda (row)
                                 (member (cdr row) (map cdr special)))
                               (append-map method-rows
                                           (filter catch-all? methods))))))
    ;; Where there are pairs, there are more of them than of anything else.
    (call-with-values
        (lambda () (partition (lambda (row) (memq 'pair (cdr row))) rows))
      append)))

(define (lay-out methods)
  ;; An entry for METHODS, which are of one operation and count; or #f.
  (let loop ((rows (ordered-rows methods)) (slot first-flag) (placed '()))
    (cond ((pair? rows)
           (loop (cdr rows) (+ slot (flag-count (cdar rows)))
                 (cons (cons* (caar rows) slot (cdar rows)) placed)))
          ((and (> (length methods) 1) (<= 1 (length placed) most-rows))
           (make-entry (group-method-operation (car methods))
                       (length (method-predicates (car methods)))
                       (reverse placed) slot #f))
          (else #f))))

(define (group-entries group)
  "Return the entries of GROUP, which from now on can get no more members."
  (define (alike? a b)
    (and (same-operation? (group-method-operation a) (group-method-operation b))
         (= (length (method-predicates a)) (length (method-predicates b)))))
  (unless (known-entries group)
    (let ((methods (filter method-predicates (group-methods group))))
      (set-known-entries!
       group
       (filter-map (lambda (one)
                     (lay-out (filter (lambda (other) (alike? other one))
                                      methods)))
                   (delete-duplicates methods alike?)))))
  (known-entries group))

(define (note-group-made! group)
  "Note that the expander has come to GROUP's opener, so calls may use it."
  (set-group-made! group #t)
  (when (pair? (group-entries group))
    (make-recent! group)))

;;; Calls.

(define (find-entry group operation count)
  (find (lambda (entry)
          (and (same-operation? operation (entry-operation entry))
               (= count (entry-count entry))))
        (group-entries group)))

(define (inner-identifiers entry)
  "In a macro: return the `entry-inner' of ENTRY if this is one of its group's
methods, else #f."
  (let ((ids (entry-inner entry)))
    (and ids (binding-of (car ids) 'lexical) ids)))

(define (outer-reference group entry)
  #`((abi vector-ref) #,(group-variable group)
     #,(1+ (list-index (lambda (other) (eq? other entry))
                       (group-entries group)))))

(define (entry-call group operation count)
  "Return an expression for GROUP's entry for COUNT arguments of OPERATION, or
#f.  The opener must have been expanded."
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
              (or (known-entries group) (in-reach? group written))
              (let ((entry (find-entry group operation count)))
                (and entry
                     (is-for? group (operation-info-class operation))
                     (cond ((inner-identifiers entry) => car)
                           (else (and (in-reach? group written)
                                      (outer-reference group entry))))))))
       (fluid-ref recent-groups)))
