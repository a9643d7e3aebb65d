;redcode-lp
;name Hail
;author Corehill
;strategy A fast bomber: two bombs for every four instructions, over every eighth cell.
;assert CORESIZE == 8000 && MAXPROCESSES == 8

step    equ     2936            ; a multiple of 8, so that the bombs miss these lines

loop    add.f   steps,  aim
        mov     bomb,   *aim
        mov     bomb,   @aim
        jmp     loop,   <-25    ; the decrement stops an imp
aim     dat     3,      4003
steps   dat     step,   step
bomb    dat     <2667,  <5334
