;redcode-lp
;name Drifter
;author Corehill
;strategy A paper for few processes: one process copies it, starts the copy, and does it again elsewhere.
;strategy When a copy is killed, the next SPL replaces it.
;assert CORESIZE == 8000 && MAXPROCESSES == 8

step    equ     1777
drift   equ     2243

from    mov     #last-from+1, from
copy    mov     <from,  <to
        jmn     copy,   from
to      spl     @to,    step
        add     #drift, to
last    jmp     from,   <-900
