;;; Usage: guile -L TOP check-order.scm SOURCE-DIRECTORY OBJECT-DIRECTORY
;;;
;;; Checks that a file uses nothing from a later folder, and that no files use
;;; each other in a circle.  A C file uses what it includes, and what defines a
;;; symbol that it needs; OBJECT-DIRECTORY has src/NAME.o for each src/NAME.c.
;;; A module uses what it imports or autoloads, and what it names in an `@' or
;;; `@@' outside a template or quotation.

(use-modules (build-aux modules)
             (ice-9 ftw)
             (ice-9 match)
             (ice-9 popen)
             (ice-9 rdelim)
             (ice-9 regex)
             (srfi srfi-1)
             (srfi srfi-26))

;; A unit is a file's name without its suffix, so a .c and its .h are one.  Each
;; level is a regular expression for the units in it.
(define c-levels
  '("src/(object|predicate-classes|recent)"
    "src/types/.*"
    "src/tables/.*"
    "src/dispatch/.*"
    "src/host/.*"
    "src/extension"
    "src/public"))

;; The kernel comes first, and so imports no feature.
(define scheme-levels
  (map (lambda (units) (string-append "scheme/predicate-classes" units))
       '("/(internal/config|internal/core|kernel/text|kernel/run/site)"
         "/kernel/messages/.*"
         "/kernel/(run|syntax)/.*"
         "/trailing/.*"
         "/types/.*"
         "/overload/.*"
         "/early/.*"
         "/override/.*"
         "/inspect/.*"
         "/host/.*"
         "/internal/(abi|former)"
         "(/(math/|prelude/)?[^/]*)?")))

(define (unit-of file)
  (substring file 0 (string-index file #\.)))

(define (files-under directory . suffixes)
  (append-map (lambda (name)
                (let ((file (string-append directory "/" name)))
                  (cond ((file-is-directory? file)
                         (apply files-under file suffixes))
                        ((any (cut string-suffix? <> name) suffixes)
                         (list file))
                        (else '()))))
              (scandir directory (negate (cut string-prefix? "." <>)))))

(define (read-all reader port)
  (unfold eof-object? values (lambda (_) (reader port)) (reader port)))

;;; Uses, as lists of (file used-file ...).

(define (included file)
  (filter-map
   (lambda (line)
     (let ((found (and (string-index line #\#)
                       (string-match "^ *# *include *[\"<](.*)[\">]" line))))
       (and=> (and found
                   (find file-exists?
                         (map (cut string-append <> "/"
                                   (match:substring found 1))
                              (list (dirname file) "src"))))
              (lambda (header)
                (string-drop (canonicalize-path header)
                             (1+ (string-length (getcwd))))))))
   (call-with-input-file file (cut read-all read-line <>))))

(define (symbols object)
  ;; Each is (name type ...).
  (let* ((port (open-pipe* OPEN_READ "nm" "-P" "-g" object))
         (lines (read-all read-line port)))
    (unless (zero? (close-pipe port))
      (error "cannot read the symbols of" object))
    (map string-tokenize lines)))

(define (linked files objects)
  (define homes (make-hash-table))
  (define (needed file)
    (filter-map (match-lambda
                  ((name "U" . _) name)
                  ((name . _) (hash-set! homes name file) #f))
                (symbols (string-append objects "/" (unit-of file) ".o"))))
  (map (lambda (file names)
         (cons file (filter-map (cut hash-ref homes <>) names)))
       files (map needed files)))

(define (c-uses objects)
  (append (map (lambda (file) (cons file (included file)))
               (files-under "src" ".c" ".h"))
          (linked (files-under "src" ".c") objects)))

(define (referenced form)
  (match form
    (((or 'quote 'quasiquote 'syntax 'quasisyntax 'syntax-rules
          'define-syntax-rule)
      . _)
     '())
    (((or '@ '@@) ('predicate-classes . name) _) (list (module-file name)))
    ((head . tail) (append (referenced head) (referenced tail)))
    (_ '())))

(define (scheme-uses)
  (map (lambda (file)
         (cons file
               (append (map cdr (module-imports file))
                       (referenced
                        (call-with-input-file file (cut read-all read <>))))))
       (files-under "scheme" ".scm" ".scm.in")))

;;; The rules.

(define (problems levels uses)
  (define graph (map (cut map unit-of <>) uses))
  (define units (delete-duplicates (map car graph)))
  (define (used-by unit)
    (delete unit (delete-duplicates
                  (append-map (match-lambda
                                ((user . used)
                                 (if (equal? user unit) used '())))
                              graph))))
  (define patterns
    (map (lambda (level) (make-regexp (string-append "^" level "$"))) levels))
  (define (level unit)
    (list-index (cut regexp-exec <> unit) patterns))
  (define (problem unit used)
    (cond ((and (level used) (> (level used) (level unit)))
           (format #f "~a uses ~a, which comes later" unit used))
          ;; A circle across levels has a use of the kind above.  One within a
          ;; level is reported from its first unit in the alphabet.
          ((path-between used unit
                         (lambda (name)
                           (if (and (eqv? (level name) (level unit))
                                    (string<? unit name))
                               (used-by name)
                               '())))
           => (lambda (path)
                (string-append "a circle: "
                               (string-join (cons unit path) " -> "))))
          (else #f)))
  (append-map (lambda (unit)
                (if (level unit)
                    (filter-map (cut problem unit <>) (used-by unit))
                    (list (format #f "~a has no place in the order" unit))))
              units))

(match (command-line)
  ((_ source objects)
   (let ((objects (canonicalize-path objects)))
     (chdir source)
     (let ((found (append (problems c-levels (c-uses objects))
                          (problems scheme-levels (scheme-uses)))))
       (for-each write-line found)
       (exit (null? found))))))
