;;; Values of every kind, the awkward ones above all.

(define-module (test-suite samples)
  #:use-module (ice-9 atomic)
  #:use-module (ice-9 exceptions)
  #:use-module (ice-9 weak-vector)
  #:use-module (oop goops)
  #:use-module (srfi srfi-1)
  #:use-module (system foreign)
  #:export (<animal> <base> <child> <dog> <point> make-child sample-values))

(define <point> (make-record-type 'point '()))
(define <base> (make-record-type 'base '() #:extensible? #t))
(define <child> (make-record-type 'child '() #:parent <base>))
(define make-child (record-constructor <child>))

(define <animal> (class () #:name '<animal>))
(define <dog> (class (<animal>) #:name '<dog>))

(define (inside-itself make set-inside!)
  (let ((value (make)))
    (set-inside! value value)
    value))

(define printer-port
  (let* ((kept #f)
         (type (make-record-type 'type '() (lambda (x port) (set! kept port)))))
    (write ((record-constructor type)) (open-output-string))
    kept))

(define sample-values
  (list 0 1 2 -3 (expt 2 100) 1/2 2.0 2.5 -0.0 +inf.0 +nan.0 1+2i 1.0+0.0i
        #\a #\nul #t #f #nil '() the-eof-object *unspecified*
        'a 'b #:k "" "text" (substring/shared (string-copy "text") 1)
        '(1) '(1 2) '(1 . 2) '(a "b") '(2.0 . #nil) '(1 2 . 3) '(())
        '((1 . 2) . 3)
        (circular-list 1) (circular-list 1 'a)
        (inside-itself (lambda () (list 1)) set-car!)
        #() #(1) #(1 a) #(#(2.0))
        (inside-itself (lambda () (vector 1))
                       (lambda (v x) (vector-set! v 0 x)))
        #vu8(1) #f64(1.0) #*10 #2((1)) (make-weak-vector 1 #f)
        #u8(1) #s8(1) #u16(1) #s16(1) #u32(1) #s32(1) #u64(1) #s64(1) #f32(1.0)
        #c32(1.0) #c64(1.0) (make-typed-array 'u8 0 1) #1u8@1(1)
        (make-error) (make-assertion-failure) (make-warning) (make-exception)
        (make-exception (make-warning) (make-assertion-failure))
        (make-exception (make-warning) (make-exception-with-message "text"))
        (make-hash-table) (make-weak-key-hash-table)
        (open-input-string "") (open-output-string) printer-port
        (make-soft-port (vector noop noop noop (const #f) noop) "rw")
        (let ((port (open-input-string ""))) (close-port port) port)
        car (lambda (x) x) (make-parameter 1) (make-guardian) (make <generic>)
        (make-variable 1) (make-fluid) (make-atomic-box 1) %null-pointer
        char-set:digit (delay 1) #'x (make-hook) (current-module)
        ((record-constructor <point>)) ((record-constructor <base>))
        (make-child)
        <point> (make-struct/no-tail (make-vtable ""))
        (make <animal>) (make <dog>) <dog>
        ;; A user's own kind of number.
        (make (class (<integer>) #:name '<digit>))))
