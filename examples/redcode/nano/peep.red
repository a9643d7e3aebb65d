;redcode-94nano
;name Peep
;author Corehill
;strategy A scanner: it looks for a cell that is not empty, and wipes from there.
;assert CORESIZE == 80

step    equ     -5
from    equ     -1

scan    add     #step,  look
look    jmz.f   scan,   from    ; B is the pointer
wipe    mov     9,      <look   ; an empty cell is a bomb
        mov     9,      <look
        djn.f   wipe,   <30
