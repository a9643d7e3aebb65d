;redcode-94nano
;name Grit
;author Corehill
;strategy A dwarf: it bombs every fourth cell.
;assert CORESIZE == 80

step    equ     28              ; a multiple of 4, so that the bombs miss these lines

loop    add     #step,  bomb
        mov     bomb,   @bomb
        jmp     loop
bomb    dat     #0,     #0
