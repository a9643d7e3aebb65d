;redcode-94
;name Turncoat
;author Corehill
;strategy It remembers, in P-space, which of two plans it used.
;strategy After a loss it changes between a stone and a paper.
;assert CORESIZE == 8000

plan    equ     1               ; a cell of P-space. Cell 0 holds the last round's result

result  ldp     #0,     #0
choice  ldp     #plan,  #0
        sne     #0,     result  ; 0 is a loss
        add     #1,     choice
        mod     #2,     choice
        stp.b   choice, #plan
        jmn     paper,  choice

stone   add     #2364,  bomb
        mov     bomb,   @bomb
        jmp     stone,  <-20
bomb    dat     #0,     #0

paper   spl     1
        spl     1               ; 4 processes
copy    spl     @0,     2365
        mov     }copy,  >copy
        mov.i   #1,     <1      ; an imp for a bomb
        djn.f   copy,   <-1021
