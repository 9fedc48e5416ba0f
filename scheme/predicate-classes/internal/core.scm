;;; The primitives of the C core.  Their names start with `%'; each is
;;; explained where it is defined, under src/.

(define-module (predicate-classes internal core)
  #:use-module (predicate-classes internal config))

;; At expansion time too, so that the compiler knows what this module exports.
(eval-when (expand load eval)
  (with-throw-handler 'misc-error
    (lambda () (load-extension (library-file) "gpc_init_extension"))
    (lambda _
      (unless (file-exists? (library-file))
        (error "the library of (predicate-classes) is missing; if it has \
moved, set GUILE_PREDICATE_CLASSES_LIBRARY to its new file name:"
               (library-file))))))
