;redcode-94nop
;name Mortar
;author Corehill
;strategy A dwarf: it bombs every fourth cell, in a scattered order.
;assert CORESIZE % 4 == 0

step    equ     3044            ; a multiple of 4, so that the bombs miss these lines

loop    add     #step,  bomb
        mov     bomb,   @bomb
        jmp     loop
bomb    dat     #0,     #0
