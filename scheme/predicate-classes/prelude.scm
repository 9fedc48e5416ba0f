;;; The standard classes.  There is one module to a class.

(define-module (predicate-classes prelude)
  #:use-module (predicate-classes prelude deriving)
  #:use-module (predicate-classes prelude eq)
  #:use-module (predicate-classes prelude foldable)
  #:use-module (predicate-classes prelude functor)
  #:use-module (predicate-classes prelude hash)
  #:use-module (predicate-classes prelude monoid)
  #:use-module (predicate-classes prelude ord)
  #:use-module (predicate-classes prelude show)
  #:re-export (Eq == /=
               Ord compare <? <=? >? >=?
               Hash hash-of
               Show show show-to print-with-show!
               Semigroup combine Monoid neutral
               Functor fmap Monad pure >>=
               Foldable foldl foldr ->list size
               elem unique sorted minimum maximum combine-all
               define-derivation derive-instances))
