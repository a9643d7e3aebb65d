;redcode-88
;name Pacer
;author Corehill
;strategy A ring of three imps, a third of the core apart. Each writes the next one's instruction.
;assert CORESIZE == 8000

ring    equ     2667            ; three of these make 8001: once round the core, and one on

        spl     pair
        jmp     third
pair    spl     second
        jmp     imp
second  jmp     imp+ring
third   jmp     last            ; it waits a turn, so that the three arrive in order
last    jmp     imp+2*ring
imp     mov     0,      ring
