;;; Usage: pre-inst-env guile -L SOURCE-DIRECTORY run.scm [WORD | -WORD] ...
;;;
;;; Prints the rows that have one of the WORDs, or all, but none that has a
;;; -WORD.  A row has the words of its name, and the name of its file.  The
;;; library is that of the pre-inst-env, which may be another build's.

(use-modules (ice-9 format) (ice-9 match) (srfi srfi-1))

(define files
  '(programs prelude arithmetic calls caches local-instances generic override
    compiling declaring))

(define (chosen? file name)
  (define words
    (cons (symbol->string file)
          (string-tokenize name (char-set-complement (char-set #\space #\,
                                                               #\:)))))
  (define (has? word) (member word words string-ci=?))
  (call-with-values
      (lambda ()
        (partition (lambda (word) (string-prefix? "-" word))
                   (cdr (command-line))))
    (lambda (unwanted wanted)
      (and (or (null? wanted) (any has? wanted))
           (not (any (lambda (word) (has? (substring word 1))) unwanted))))))

(define (print-row row)
  (match row
    ((name . measure)
     (match (measure)
       ((unit ours peer . limit)
        (format #t "~54a ~7,1f ~7,1f ~a ~6,2f~{  limit ~a~}~a~%" name ours peer
                unit (/ ours peer) limit
                (if (any (lambda (most) (> (/ ours peer) most)) limit)
                    ", missed"
                    ""))
        (force-output))))))

(define (print-file file)
  ;; Return how many rows it has printed.
  (let* ((module (resolve-interface `(test-suite bench ,file)))
         (rows (filter (lambda (row) (chosen? file (car row)))
                       ((module-ref module 'rows)))))
    (unless (null? rows)
      (format #t "~%~54a ~7@a ~7@a ~9@a~%" file "ours" "peer" "ratio"))
    (for-each print-row rows)
    (length rows)))

(when (zero? (apply + (map-in-order print-file files)))
  (format (current-error-port) "No row matches.  The files are:~{ ~a~}~%" files)
  (exit 1))
