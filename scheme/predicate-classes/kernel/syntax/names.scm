;;; The rule for names, which needs the expander's private wraps.
;;; test-suite/kernel/expander.test checks what is assumed of those.
;;;
;;; 1. A form keeps what it defines in hidden variables.  They are spelt from
;;;    the name that it defines and have that identifier's context, so Scheme's
;;;    own scoping tells them apart, and unrelated edits do not rename them.
;;;
;;; 2. A definition in a body is new each time it runs.  At top level it is the
;;;    same as an earlier one if its name means the same variable.
;;;
;;; 3. Guile names a top-level variable that a macro introduces by a shallow
;;;    hash, which two uses of the macro can share.  So such a name also has a
;;;    tag: it is the first, second and so on in one reading of one file.

(define-module (predicate-classes kernel syntax names)
  #:use-module (predicate-classes kernel run undo)
  #:use-module (predicate-classes kernel syntax tools)
  #:use-module (predicate-classes kernel text)
  #:use-module (srfi srfi-9)
  #:use-module (system syntax internal)
  #:export (assignment bare-syntax define-macro-apart define-variable-apart
            explain-early-use hidden-identifier introduced? keeping marks
            name-tag names-to-undo ribs top-level-unit? undoable unit-notes
            unit-rib with-unit))

(define (marks id)
  "Return a list with a mark for each use of a macro that introduced ID."
  (delq 'top (filter identity (car (syntax-wrap id)))))

(define (introduced? id)
  "Return true if a macro, not the user, wrote ID."
  (pair? (marks id)))

(define (ribs form)
  "Return the ribs, or tables of names, around FORM; the newest first."
  (filter (negate symbol?) (cdr (syntax-wrap form))))

(define (bare-syntax)
  "Return syntax that has no ribs yet."
  (make-syntax 'bare '(()) #f #f))

(define (hidden-identifier id . words)
  "Return an identifier that has the context of ID and is spelt from WORDS.  The
spaces keep it from users' names and from warnings about unused variables."
  (datum->syntax id
                 (string->symbol (join (cons '% (syntax->datum words)) " "))))

;;; A unit is a body, or a top-level form with all that its `begin's hold.  The
;;; expander adds its rib to what a macro returns where definitions are allowed.

(define-record-type <unit>
  (make-unit rib top-level? notes)
  unit?
  (rib unit-rib)
  (top-level? unit-top-level?)
  (notes unit-notes))                   ;a hash table, for its definitions

;; By rib.  Whoever writes a note makes a definition whose value is `keeping'.
(define units (make-doubly-weak-hash-table))

(define (keeping unit expression)
  "Return EXPRESSION, which keeps UNIT alive until all its forms were seen."
  (deferred (lambda (expression unit) expression) expression unit))

(define (with-unit expand)
  "Return a form that expands into what EXPAND returns for the unit where it
stands, or for #f where only an expression may stand."
  (define top? (make-variable #f))
  (define (unit-of rib)
    (or (hashq-ref units rib)
        (hashq-set! units rib
                    (make-unit rib (variable-ref top?) (make-hash-table)))))
  #`(begin
      ;; Only at top level does the expander evaluate this.
      (eval-when (expand) (variable-set! '#,top? #t))
      #,(deferred (lambda (form)
                    (expand (and (pair? (ribs form))
                                 (unit-of (car (ribs form))))))
                  (bare-syntax))))

(define (top-level-unit? unit)
  "Return true if UNIT, which may be #f, is at top level."
  (and unit (unit-top-level? unit)))

;;; Tags.

;; For each module, an alist from a file's name, or #f, to its last reading: the
;; name and the port, one of which is new each time, and a table.  That is from
;; a symbol to its count of uses, and from one with its marks to its tag.
(define readings (make-weak-key-hash-table))

(define (file-of form)
  (let ((file (assq-ref (or (syntax-source form) '()) 'filename)))
    (and (string? file) file)))

(define (reading-table file)
  (let* ((port (and file (current-load-port)))
         (all (hashq-ref readings (current-module) '()))
         (last (assoc-ref all file)))
    (if (and last (eq? file (car last)) (eq? port (cadr last)))
        (caddr last)
        (let ((table (make-hash-table)))
          (hashq-set! readings (current-module)
                      (assoc-set! all file (list file port table)))
          table))))

;; A compiler and a loader agree on a name that is relative to the load path.
(define (portable-name file)
  (define (under directory)
    (let ((prefix (text "~a/" (or (false-if-exception
                                   (canonicalize-path directory))
                                  directory))))
      (and (string-prefix? prefix file)
           (string-drop file (string-length prefix)))))
  (cond ((string-prefix? "./" file) (string-drop file 2))
        ((and (absolute-file-name? file) (or-map under %load-path)))
        (else file)))

(define* (name-tag id form #:optional own-id)
  "Return a string that tells ID, which stands in FORM, from what other uses of
the same macro call so.  Without a file, any OWN-ID of the user's does that."
  (define name (syntax->datum id))
  (define file (file-of form))
  (define (new-tag table)
    (hashq-set! table name (1+ (hashq-ref table name 0)))
    (text "~a ~a ~a" name (portable-name (or file "")) (hashq-ref table name)))
  (cond ((not (introduced? id)) (symbol->string name))
        ((and own-id (not file)) (name-tag own-id form))
        (else (let ((table (reading-table file))
                    (use (join (cons name (marks id)) " ")))
                (or (hash-ref table use)
                    (hash-set! table use (new-tag table)))))))

;;; Definitions.

;; TAG is among the first few words of the form, which are all Guile hashes.
(define-syntax-rule (define-apart tag definer id expression)
  (definer id expression))

(define (define-macro-apart tag id expression)
  "Return a definition of the macro ID, apart from those with another TAG."
  #`(define-apart #,tag define-syntax #,id #,expression))

(define (define-variable-apart unit tag id expression)
  "Like `define-macro-apart', for a variable of UNIT."
  (define key (cons (syntax->datum id) (marks id)))
  (define (reserve)
    ;; Another module that is compiled in this process can then refer to it.
    (module-ensure-local-variable! (current-module) (global-name id))
    #'(begin))
  (cond ((not (top-level-unit? unit)) #`(define #,id #,expression))
        ;; From Guile 3.0.11 on, a second definition would be another variable.
        ((and (introduced? id) (hash-ref (unit-notes unit) key))
         #`(set! #,id #,expression))
        (else (hash-set! (unit-notes unit) key #t)
              #`(begin (define-apart #,tag define #,id
                         #,(keeping unit expression))
                       #,(deferred reserve)))))

(define (assignment name value)
  "Return a form that assigns to the top-level NAME, even if that is a macro."
  #`(set! (@@ #,(datum->syntax #'here (module-name (current-module)))
              #,(datum->syntax #'here name))
          #,value))

(define (users-names unit ids)
  (if (top-level-unit? unit)
      (syntax->datum (filter (negate introduced?) ids))
      '()))

(define (explain-early-use unit ids operations?)
  "Return forms that give the macros IDS of UNIT names which explain an early
use.  OPERATIONS? says that they are operations."
  ;; An assignment, or the compiler would give early uses the first value.
  (map (lambda (name)
         (assignment name #`((abi renamed-macro) #,(constant name)
                             #,operations?)))
       (users-names unit ids)))

(define (names-to-undo unit ids)
  "Note the bindings of IDS, which a definition in UNIT is about to change.
Return their names for `undoable'."
  (note-former-bindings! (users-names unit ids)))

(define (undoable names expression)
  "Return EXPRESSION, such that NAMES get their former bindings if it fails."
  (if (null? names)
      expression
      #`((abi call-with-former-bindings) (lambda () #,expression)
         #,(constant names))))
