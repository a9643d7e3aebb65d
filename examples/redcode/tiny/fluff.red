;redcode-tiny
;name Fluff
;author Corehill
;strategy A paper: four processes copy it a line each, and every copy does the same.
;assert CORESIZE == 800

step    equ     311
spray   equ     547

        spl     1               ; 2 processes
        spl     1               ; 4: one for each line below
copy    spl     @0,     step    ; start the copy before it is there
        mov     }copy,  >copy
        mov.i   #1,     {spray  ; an imp for a bomb
        djn.f   copy,   <-143
