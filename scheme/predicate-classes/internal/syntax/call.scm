;;; The three ways to call an operation: through an entry (syntax/entry.scm),
;;; through its probe (dispatch/probe.h), or by asking the core.

(define-module (predicate-classes internal syntax call)
  #:use-module (predicate-classes internal syntax info)
  #:use-module (predicate-classes internal syntax region)
  #:use-module (predicate-classes internal syntax tools)
  #:export (general-call
            operation-call
            visible-entry
            with-entries))

(define (general-call operation scope hidden arguments)
  "Return a call that lets the core choose.  The method gets the list HIDDEN
before ARGUMENTS.  All of these are identifiers or constants."
  #`(#,(case (length arguments)
         ((1) #`((abi %choose-1) #,operation #,scope #,@arguments))
         ((2) #`((abi %choose-2) #,operation #,scope #,@arguments))
         ((3) #`((abi %choose-3) #,operation #,scope #,@arguments))
         ((4) #`((abi %choose-4) #,operation #,scope #,@arguments))
         ;; Up to DIRECT_LIMIT in dispatch/search.h.
         ((0 5 6 7) #`((abi %choose) #,operation #,scope #,@arguments))
         (else #`((abi %choose/list) #,operation #,scope
                  ((abi list) #,@arguments))))
     #,@hidden #,@arguments))

;; Its transformer returns pairs of identifiers: an operation's and its entry's.
(define-syntax-parameter entries (const '()))

(define (outer-entries)
  ((binding-of #'entries 'macro) #f))

(define (with-entries operations ids expression)
  "Return EXPRESSION, in which calls of the OPERATIONS that these identifiers
hold go to the entries IDS."
  #`(syntax-parameterize
        ((entries (const (append (map cons #'(#,@operations) #'(#,@ids))
                                 ('#,(const (outer-entries)))))))
      #,expression))

(define (visible-entry operation count)
  "In a macro: return the identifier of an entry for COUNT arguments of the
OPERATION, which is an info; or #f."
  (and (= count (operation-info-arity operation))
       (or-map (lambda (pair)
                 (and (free-identifier=? (car pair)
                                         (operation-info-variable operation))
                      ;; The code of a local macro runs before it exists.
                      (binding-of (cdr pair) 'lexical)
                      (cdr pair)))
               (outer-entries))))

(define (operation-call operation scope arguments)
  "In a macro: return a call of OPERATION in SCOPE on the identifiers
ARGUMENTS."
  (let ((procedure (or (visible-entry operation (length arguments))
                       (and (= (length arguments)
                               (operation-info-arity operation))
                            (not (in-layer-region?))
                            (operation-info-prober operation)))))
    (if procedure
        #`(#,procedure #,scope #,@arguments)
        (general-call (operation-info-variable operation) scope (list scope)
                      arguments))))
