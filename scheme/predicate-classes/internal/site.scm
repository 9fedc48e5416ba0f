;;; A declaration's site: what the macros know about an instance, as one
;;; constant vector.  Compiled programs hold these, so a field keeps its place
;;; and meaning for good.  The core reads the first four (tables/instance.h).

(define-module (predicate-classes internal site)
  #:export (make-site
            module-tag
            site-documentation
            site-file
            site-in-current-module
            site-line
            site-methods
            site-module
            site-parameters
            site-rest
            site-texts
            site-variables
            site-written))

(define* (make-site #:key (methods '()) rest texts module written source
                    documentation parameters (variables '()))
  "Return a site.  METHODS names the methods given, in order.  For each
predicate, WRITTEN has a string to show, and TEXTS one that is equal for
predicates which count as the same in MODULE, or #f.  MODULE is a `module-tag'
or #f.  SOURCE is an alist as from `syntax-source', or #f.  REST, PARAMETERS
and VARIABLES are as their accessors return them."
  (vector (list->vector methods) rest (list->vector texts) module written
          (and source (assq-ref source 'filename))
          (and source (and=> (assq-ref source 'line) 1+))
          documentation parameters variables))

(define-syntax-rule (define-field name index documentation)
  (define (name site) documentation (vector-ref site index)))

(define-field site-methods 0
              "Return the vector of the names of SITE's methods.")
(define-field site-rest 1
  "Return what SITE takes after its required arguments: #f for nothing, #t for
anything, or (N . TYPED?) for N optional arguments and then, if TYPED?, any
number that have the last predicate.")
(define-field site-texts 2 "Return the vector of SITE's texts; see `make-site'.")
(define-field site-module 3 "Return the tag of SITE's module, or #f.")
(define-field site-written 4 "Return SITE's predicates, as a list of strings.")
(define-field site-file 5 "Return the name of SITE's file, or #f.")
(define-field site-line 6 "Return SITE's line, counted from 1, or #f.")
(define-field site-documentation 7 "Return SITE's docstring, or #f.")

(define (site-parameters site)
  "Return the required, optional and keyword parameters of a specialisation at
SITE, as three lists of symbols, and its rest parameter or #f.  Or else #f."
  (and (> (vector-length site) 8) (vector-ref site 8)))

(define (site-variables site)
  "Return the type variables of SITE, as a list of strings."
  (if (> (vector-length site) 9) (vector-ref site 9) '()))

(define (module-tag module)
  "Return a symbol that stands for MODULE, in this process and in others."
  (string->symbol (object->string (module-name module))))

(define (site-in-current-module site)
  "Return SITE, with the current module if it has none.  A script is compiled
in a nameless module, and only learns its own when it runs."
  (if (site-module site)
      site
      (let ((copy (vector-copy site)))
        (vector-set! copy 3 (module-tag (current-module)))
        copy)))
