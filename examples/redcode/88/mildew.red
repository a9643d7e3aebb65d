;redcode-88
;name Mildew
;author Corehill
;strategy A paper: eight processes copy it a line each, and then start the copy.
;assert CORESIZE == 8000

step    equ     3361
drift   equ     1187

        spl     1               ; 2 processes
        spl     1               ; 4
        spl     1               ; 8: one for each line below

from    mov     #8,     from
        mov     <from,  <to     ; each process brings one line
to      spl     @to,    step
        mov     bomb,   <-1500
        add     #drift, to
        jmz     from,   from    ; a copy that has been tampered with stops here
bomb    dat     <2667,  <5334   ; an imp that executes this breaks its own ring
        dat     #0,     #0
