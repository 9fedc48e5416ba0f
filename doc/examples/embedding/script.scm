;;; A user's script.  Its value is the list of shapes for the host to sort.

(use-modules (predicate-classes) (shape) (srfi srfi-9))

;; The host defines this.
(define make-circle (module-ref (current-module) 'circle))

(define-record-type <rectangle> (rectangle width height) rectangle?
  (width width) (height height))

(define-instance (Shape rectangle?)
  ((area r) (* (width r) (height r)))
  ((name r) (format #f "~a by ~a rectangle" (width r) (height r))))

(list (make-circle 3) (rectangle 2 5) (make-circle 1) (rectangle 1 2))
