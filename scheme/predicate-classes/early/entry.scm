;;; Binding early.  `define-instances' and `define/overloads' put their methods
;;; in one `letrec', with an entry for each operation and number of arguments:
;;; a procedure that tries rows (rows.scm), and else lets the core choose.

(define-module (predicate-classes early entry)
  #:use-module (predicate-classes early rows)
  #:use-module (predicate-classes kernel syntax operations)
  #:use-module (predicate-classes kernel syntax tools)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-9)
  #:export (entry-clause entry-count entry-flags entry-id entry-offers
            entry-operation flags-binding make-entries make-target))

;; A method that an entry may call.
(define-record-type <target>
  (make-target id operation index predicates)
  target?
  (id target-id)
  (operation target-operation)          ;anything that `eq?' tells apart
  (index target-index)                  ;of its instance, in the form
  (predicates target-predicates))       ;one or #f for each argument

(define-record-type <entry>
  (make-entry operation count id flags size rows)
  entry?
  (operation entry-operation)
  (count entry-count)                   ;of arguments
  (id entry-id)
  (flags entry-flags)                   ;names a vector of SIZE slots
  (size entry-size)
  (rows entry-rows))                    ;lists of a target, a slot and the tests

;; Beyond this, testing in turn is slower than the core's hashing.
(define most-rows 64)

(define (lay-out targets)
  ;; An entry for TARGETS, which are of one operation and count; or #f.
  (let loop ((rows (ordered-rows targets target-predicates))
             (slot first-flag)
             (placed '()))
    (if (pair? rows)
        (loop (cdr rows) (+ slot (flag-count (cdar rows)))
              (cons (cons* (caar rows) slot (cdar rows)) placed))
        (and (<= 1 (length placed) most-rows)
             (with-syntax (((id flags) (generate-temporaries '(id flags))))
               (make-entry (target-operation (car targets))
                           (length (target-predicates (car targets)))
                           #'id #'flags (1+ slot) (reverse placed)))))))

(define (make-entries targets)
  "Return the entries that are worth having for TARGETS."
  (define (alike? a b)
    (and (eq? (target-operation a) (target-operation b))
         (= (length (target-predicates a)) (length (target-predicates b)))))
  (filter-map (lambda (one)
                (lay-out (filter (lambda (other) (alike? one other)) targets)))
              (delete-duplicates targets alike?)))

(define (flags-binding entry)
  "Return the `let' binding of ENTRY's flags."
  #`(#,(entry-flags entry) ((abi make-vector) #,(entry-size entry) #f)))

(define (entry-clause entry operation hidden)
  "Return ENTRY as a `case-lambda' clause, for the OPERATION that an identifier
holds.  Its methods take the list HIDDEN before the arguments: nothing, #f, or
an identifier for a scope, which the entry then takes too."
  (let* ((arguments (generate-temporaries (iota (entry-count entry))))
         (flags (entry-flags entry))
         (scope (and (pair? hidden) (car hidden))))
    (define (row-clause row)
      #`(#,(row-condition flags #'veil (cadr row) (cddr row) arguments)
         (#,(target-id (car row)) #,@hidden #,@arguments)))
    #`((#,@(if scope (list scope) '()) #,@arguments)
       (define (general) #,(general-call operation scope hidden arguments))
       ;; The last slot is no flag.  This check of the length spares all others.
       (define veil ((abi vector-ref) #,flags #,(1- (entry-size entry))))
       ;; If another thread declares just after this test, a call over the
       ;; snapshot may take the new instance.  That is as good as any order.
       (if (or ((abi not) #,scope)
               ((abi eq?) #,scope #,(flags-snapshot flags)))
           (cond #,@(map row-clause (entry-rows entry)) (else (general)))
           (general)))))

(define (entry-offers entry operation instances)
  "Return expressions that tell the core of ENTRY's rows.  OPERATION is as for
`entry-clause', and INSTANCES names the vector of the form's instances."
  (map (lambda (target)
         #`((abi %offer-rows!)
            ((abi vector-ref) #,instances #,(target-index target))
            #,operation #,(entry-flags entry)
            #,(constant (filter-map (lambda (row)
                                      (and (eq? (car row) target) (cdr row)))
                                    (entry-rows entry)))))
       (delete-duplicates (map car (entry-rows entry)) eq?)))
