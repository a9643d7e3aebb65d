;redcode-94nano
;name Gnat
;author Corehill
;strategy An imp, which decrements a cell as it leaves.
;assert CORESIZE == 80

        nop     <-12,   <-30    ; two free shots
        mov.i   #0,     1
