;redcode-lp
;name Quartet
;author Corehill
;strategy Four dwarves, far apart, each with one process. A rival must find them all.
;assert CORESIZE == 8000 && MAXPROCESSES == 8

step    equ     2365            ; a multiple of 5, so that the bombs miss all four
apart   equ     1990

        for     3
        mov     bomb,   <to     ; copy the dwarf backwards...
        mov     bomb-1, <to
        mov     bomb-2, <to
        mov     dwarf,  <to
        spl     @to             ; ...and start it
        add     #apart+4, to
        rof

dwarf   add     #step,  bomb
        mov     bomb,   @bomb
        jmp     dwarf,  <-11
bomb    dat     #0,     #0
to      dat     0,      apart
