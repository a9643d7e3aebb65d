;redcode-88
;name Sling
;author Corehill
;strategy A stone: it bombs every fifth cell in a scattered order, and splits so that one hit is not the end.
;assert CORESIZE == 8000

step    equ     2365            ; a multiple of 5, so that the bombs miss the other four lines

        spl     0,      <-20    ; the decrement stops an imp
loop    add     #step,  bomb
        mov     bomb,   @bomb
        jmp     loop,   <-23
bomb    dat     #0,     #0
