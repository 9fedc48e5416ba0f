;;; The primitives of the C core.  Their names start with `%'; each is
;;; explained where it is defined, under src/.

(define-module (predicate-classes internal core)
  #:use-module (predicate-classes internal config))

;; At expansion time too, so that the compiler knows what this module exports.
(eval-when (expand load eval)
  (load-extension (library-file) "gpc_init_extension"))
