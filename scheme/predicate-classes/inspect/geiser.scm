;;; Tells Geiser where our names are defined.  Loading this module does it.
;;;
;;; Geiser asks a procedure where its code is, and for an overload that is in
;;; this library.  Of a macro it only finds the module.  It has no hook for
;;; either, so its `symbol-location' is wrapped.

(define-module (predicate-classes inspect geiser)
  #:use-module (predicate-classes internal core)
  #:use-module (predicate-classes kernel run bindings)
  #:use-module (predicate-classes kernel run declare)
  #:use-module (predicate-classes kernel run site)
  #:use-module (predicate-classes overload run)
  #:use-module (srfi srfi-1))

(define (location file line)
  ;; Compiled code names its file relative to the load path.
  (and=> (and (string? file)
              (if (absolute-file-name? file) file (%search-load-path file)))
         (lambda (file) `(("file" . ,file) ("line" . ,(or line '()))))))

(define (overload-location overload)
  (let* ((home (overload-home overload))
         (sites (map %instance-site
                     (reverse (predicate-class-instances overload))))
         (site (find (lambda (site)
                       (or (not home) (eq? (site-module site) (module-tag home))))
                     sites)))
    (or (and site (location (site-file site) (site-line site)))
        (and home (location (module-filename home) #f)))))

(define (operation-location name)
  (let ((source (caar (shared-history name))))
    (and (pair? source)
         (location (assq-ref source 'filename) (1+ (assq-ref source 'line))))))

(define (our-location symbol)
  (let* ((value (module-ref (current-module) symbol #f))
         (info (and (macro? value) (transformer-info (macro-binding value)))))
    (cond ((overload? value) (overload-location value))
          ((shared-name? info) (operation-location info))
          (else #f))))

(let ((variable (and=> (resolve-module '(geiser xref) #f #:ensure #f)
                       (lambda (xref) (module-variable xref 'symbol-location)))))
  (when (and variable (variable-bound? variable))
    (let ((geisers-location (variable-ref variable)))
      (variable-set! variable
                     (lambda (symbol)
                       (or (and (symbol? symbol) (our-location symbol))
                           (geisers-location symbol)))))))
