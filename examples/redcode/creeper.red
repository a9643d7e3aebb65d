;redcode-94nop
;name Creeper
;author Corehill
;strategy An imp: it copies itself one cell on, and follows.
;strategy It is hard to kill, and can hardly win.
;assert 1

        mov.i   #0,     1       ; `#` is this very instruction
