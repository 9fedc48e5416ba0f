;;; A declaration's site: what the macros know about an instance, as one
;;; constant vector.  Compiled programs hold these, so a field keeps its place
;;; and meaning for good.  The core reads some too (tables/instance.h).

(define-module (predicate-classes kernel run site)
  #:export (make-site module-tag named-module-tag site-documentation site-file
            site-in-current-module site-line site-methods site-module
            site-parameters site-rest site-texts site-variables site-written))

(define* (make-site #:key (methods '()) rest texts module written source
                    documentation parameters (variables '()) #:allow-other-keys)
  "Return a site.  SOURCE is an alist as from `syntax-source', or #f."
  (vector (list->vector methods) rest (list->vector texts) module written
          (and source (assq-ref source 'filename))
          (and source (and=> (assq-ref source 'line) 1+))
          documentation parameters variables))

(define-syntax-rule (define-fields (name index absent text) ...)
  (begin (define (name site) text
           (if (< index (vector-length site)) (vector-ref site index) absent))
         ...))

(define-fields
  (site-methods 0 #f "A vector of the names of SITE's methods.")
  (site-rest 1 #f "What follows the required arguments.")
  (site-texts 2 #f "A vector of each predicate's `comparable-text'.")
  (site-module 3 #f "A symbol for the module of those texts, or #f.")
  (site-written 4 #f "A list of the predicates, as strings to show.")
  (site-file 5 #f "The name of SITE's file, or #f.")
  (site-line 6 #f "Its line, counted from 1, or #f.")
  (site-documentation 7 #f "Its docstring, or #f.")
  (site-parameters 8 #f "A list (required optional keywords rest), or #f.")
  (site-variables 9 '() "Its type variables, as strings."))

(define tags (make-weak-key-hash-table)) ;since making one takes a port

(define (module-tag module)
  "Return a symbol that stands for MODULE, in this process and in others."
  (let ((name (module-name module)))
    (or (hashq-ref tags name)
        (hashq-set! tags name (string->symbol (object->string name))))))

(define (named-module-tag module)
  "Return the `module-tag' of MODULE, or #f if it has no name."
  ;; A nameless module gets a generated name, which starts with a space.
  (and (not (string-prefix? " " (symbol->string (car (module-name module)))))
       (module-tag module)))

(define (site-in-current-module site)
  "Return SITE, with the current module if it has none.  A script is compiled
in a nameless module, and only learns its own when it runs."
  (if (site-module site)
      site
      (let ((copy (vector-copy site)))
        (vector-set! copy 3 (module-tag (current-module)))
        copy)))
