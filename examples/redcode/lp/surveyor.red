;redcode-lp
;name Surveyor
;author Corehill
;strategy A scanner: it compares pairs of cells, and lays a row of DATs over whatever it finds.
;assert CORESIZE == 8000 && MAXPROCESSES == 8

step    equ     2276
gap     equ     12
row     equ     20

        org     look
aim     dat     0,      0
next    add.f   steps,  look
look    sne     step+gap, step  ; empty cells are all alike
        jmp     next
        mov.ab  look,   aim
        add     #look-aim+4, aim ; the row is laid backwards, from a little past the pair
        slt     #steps-aim+row, aim
        jmp     next            ; it would cover this code
        mov     #row,   count
wipe    mov     steps,  <aim
count   djn     wipe,   #0
        jmp     next
steps   dat     step,   step
