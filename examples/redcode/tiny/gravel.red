;redcode-tiny
;name Gravel
;author Corehill
;strategy A stone: it bombs every fifth cell in a scattered order, and leaves a trail of decrements.
;assert CORESIZE == 800

step    equ     235             ; a multiple of 5, so that the bombs miss the other four lines

        spl     #0,     <-15
loop    add     #step,  bomb
        mov     bomb,   @bomb
        djn.f   loop,   <-60
bomb    dat     >-1,    #0      ; its B number is also the pointer
