;;; All that the macros expand into.  Even `list' and `apply' are reached
;;; through this module, so that no other internal one has to keep its name.
;;;
;;; Guile does not recompile a program when a macro that it used changes.  So
;;; each name here keeps its arguments and its meaning in every later release;
;;; names may only be added.  test-suite/compatibility.test holds us to it.

(define-module (predicate-classes internal abi)
  #:use-module ((predicate-classes internal core)
                #:select (%anything-type
                          %body-scope
                          %choose
                          %choose-1
                          %choose-2
                          %choose/list
                          %class-operation
                          %extend-scope
                          %join-below
                          %local-instance
                          %local-instance/list
                          %make-cell
                          %operation-snapshot
                          %own-scope
                          %scope-local?
                          %snapshot))
  #:use-module ((predicate-classes internal run class)
                #:select (class-member?
                          class-predicate
                          declare-instance!
                          define-class!
                          make-instance
                          promote-instance
                          top-level-value))
  #:use-module ((predicate-classes internal run dispatch)
                #:select (call-next-instance
                          call-next-specialisation))
  #:use-module ((predicate-classes internal run errors)
                #:select (raise-wrong-count))
  #:use-module ((predicate-classes internal run known)
                #:select (note-record-predicate))
  #:use-module ((predicate-classes internal syntax transformers)
                #:select (class-transformer
                          explain-early-use!
                          make-operation-info
                          operation-transformer
                          qualified-transformer))
  #:autoload (predicate-classes internal run types) (accepts?
                                                         declare-subtype!
                                                         make-recursive-type
                                                         make-type
                                                         raise-no-clause
                                                         subtype?
                                                         type-former)
  #:autoload (predicate-classes internal run overload) (add-specialisation!
                                                    make-overload
                                                    make-specialisation
                                                    remove-declared-instance!
                                                    resolve-overload
                                                    top-level-overload)
  #:autoload (predicate-classes internal report explain) (explain-call
                                                   explain-overload-call))
