;;; The class that the host and its users' scripts share.

(define-module (shape)
  #:use-module (predicate-classes)
  #:export (Shape area name compare-areas))

(define-class (Shape a)
  (area a)
  (name a)
  ;; Only the first shape picks the instance, so the second may be of any kind.
  ((compare-areas a _)
   (lambda (x y)
     (cond ((< (area x) (area y)) -1)
           ((> (area x) (area y)) 1)
           (else 0)))))
