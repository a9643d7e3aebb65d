;redcode-94nano
;name Tagalong
;author Corehill
;strategy A stone with an imp, which goes on when the stone is gone.
;assert CORESIZE == 80

step    equ     4

        spl     imp,    <40
stone   add     #step,  drop
drop    mov     -7,     2+step  ; an empty cell is a bomb
        jmp     stone,  <-9     ; a spare operand decrements a cell, which may stop an imp
imp     mov.i   #0,     1
