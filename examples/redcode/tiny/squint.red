;redcode-tiny
;name Squint
;author Corehill
;strategy A scanner: it compares pairs of cells until it finds something, and wipes from there.
;strategy Two passes of SPL stun a paper, and then DATs kill it.
;assert CORESIZE == 800

step    equ     13
gap     equ     6
from    equ     25

        org     look
gate    dat     stun,   0       ; A is the bomb in use, and B the next cell to wipe
        dat     0,      0
kill    dat     kill-gate, past-gate ; a bomb that lands on the gate chooses the next bomb
again   spl     #kill-gate, past-gate
stun    spl     #again-gate, past-gate
wipe    mov     *gate,  >gate
        mov     *gate,  >gate
        djn.f   wipe,   <-250

past    add.f   steps,  look
look    sne     from+gap, from  ; empty cells are all alike
        jmp     past
        add.b   look,   gate
        jmp     stun
steps   dat     step,   step
