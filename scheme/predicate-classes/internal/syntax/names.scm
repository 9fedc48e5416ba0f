;;; The rule for names, which every form follows.
;;;
;;; 1. A form keeps what it defines in hidden variables.  Their names are spelt
;;;    from the name that it defines and have that identifier's context, so
;;;    Scheme's own scoping tells them apart.  They are never looked up by
;;;    spelling: the macros that the form binds hold the identifiers themselves.
;;;
;;; 2. A definition in a body is new each time it runs.  At top level it is the
;;;    same as an earlier one if its name means the same variable, and a
;;;    declaration is the same if its predicates are written alike, with each
;;;    identifier taken as the variable that it means (syntax/predicate.scm).
;;;
;;; 3. Guile names a top-level variable that a macro introduces by a shallow
;;;    hash, which two uses of the macro can share.  So such a name also counts
;;;    by its use: the first, second and so on in one reading of one file.
;;;    Another reading counts from one again, and so meets the same names.
;;;    Without a file, each use is a new one.

(define-module (predicate-classes internal syntax names)
  #:use-module (predicate-classes internal report text)
  #:use-module (predicate-classes internal syntax tools)
  #:use-module (predicate-classes internal syntax wraps)
  #:use-module (srfi srfi-9)
  #:export (define-apart
            hidden-identifier
            introduced?
            name-tag
            reserve-variables
            same-author?))

(define (hidden-identifier id . words)
  "Return an identifier that has the context of ID and is spelt from WORDS.  Its
name does not change with unrelated edits, and the spaces keep it from users'
names and from warnings about unused variables."
  (datum->syntax id
                 (string->symbol (join (cons '% (syntax->datum words)) " "))))

(define (introduced? id)
  "Return true if a macro, not the user, wrote ID."
  (pair? (marks id)))

(define (same-author? a b)
  "Return true if the user, or one use of a macro, wrote both A and B."
  (equal? (marks a) (marks b)))

(define-record-type <reading>
  (make-reading file port numbers)
  reading?
  ;; One of these two is another object each time that a file is read.
  (file reading-file)
  (port reading-port)
  ;; From a name to its count of uses, and from one with its marks to its use.
  (numbers reading-numbers))

;; For each module, an alist from the names of files, and #f, to readings.
(define readings (make-weak-key-hash-table))

(define (file-of form)
  (let ((file (assq-ref (or (syntax-source form) '()) 'filename)))
    (and (string? file) file)))

(define (numbers-at form)
  (let* ((file (file-of form))
         (port (and file (current-load-port)))
         (all (hashq-ref readings (current-module) '()))
         (last (assoc-ref all file)))
    (if (and last (eq? file (reading-file last)) (eq? port (reading-port last)))
        (reading-numbers last)
        (let ((new (make-reading file port (make-hash-table))))
          (hashq-set! readings (current-module) (assoc-set! all file new))
          (reading-numbers new)))))

;; A compiler and a loader agree on a name that is relative to the load path.
(define (portable-name file)
  (let ((file (if (string-prefix? "./" file) (string-drop file 2) file)))
    (or (or-map (lambda (directory)
                  (let ((prefix (string-append
                                 (or (false-if-exception
                                      (canonicalize-path directory))
                                     directory)
                                 "/")))
                    (and (string-prefix? prefix file)
                         (string-drop file (string-length prefix)))))
                (if (absolute-file-name? file) %load-path '()))
        file)))

(define (new-tag name form)
  (let* ((numbers (numbers-at form))
         (number (1+ (hashq-ref numbers name 0))))
    (hashq-set! numbers name number)
    (text "~a ~a ~a" name (portable-name (or (file-of form) "")) number)))

(define* (name-tag id form #:optional own-id)
  "Return a string that tells ID, which stands in FORM, from what other uses of
the same macro call so.  Without a file, any OWN-ID of the user's does that."
  (cond ((not (introduced? id)) (symbol->string (syntax->datum id)))
        ((and own-id (not (file-of form))) (name-tag own-id form))
        (else
         (let ((numbers (numbers-at form))
               (use (join (cons (syntax->datum id) (marks id)) " ")))
           (or (hash-ref numbers use)
               (hash-set! numbers use (new-tag (syntax->datum id) form)))))))

;; TAG is among the first few words of the form, which are all that Guile
;; hashes.
(define-syntax-rule (define-apart tag definer id expression)
  "Define ID with DEFINER, apart from definitions that have another TAG."
  (definer id expression))

(define (reserve-variables ids)
  "Make sure that the top-level variables among IDS exist.  Another module that
is compiled in this process can only refer to them if they do."
  (for-each (lambda (id)
              (and=> (global-name id)
                     (lambda (name)
                       (module-ensure-local-variable! (current-module) name))))
            ids))
