((nil
  . ((indent-tabs-mode . nil)
     (fill-column . 80)))
 (c-mode
  . ((c-file-style . "gnu")))
 (scheme-mode
  . ((eval . (put 'let-class 'scheme-indent-function 1))
     (eval . (put 'let-instance 'scheme-indent-function 1))
     (eval . (put 'with-instance 'scheme-indent-function 1))
     (eval . (put 'define-instances 'scheme-indent-function 1))
     (eval . (put 'define/overloads 'scheme-indent-function 1))
     (eval . (put 'parameterize-instances 'scheme-indent-function 1))
     (eval . (put 'define-around 'scheme-indent-function 2))
     (eval . (put 'match-type 'scheme-indent-function 1))
     (eval . (put 'unless-ring 'scheme-indent-function 1))
     (eval . (put 'recursive-type 'scheme-indent-function 1))
     (eval . (put 'define-qualified 'scheme-indent-function 2))
     (eval . (put 'define-open-qualified 'scheme-indent-function 2)))))
