;redcode-tiny
;name Midge
;author Corehill
;strategy A ring of three imps, a third of the core apart. Each writes the next one's instruction.
;assert CORESIZE == 800

ring    equ     267             ; three of these make 801: once round the core, and one on

        spl     1               ; 2 processes
        spl     1               ; 4
        spl     aim
launch  jmp     imp             ; each process is sent a third of the core further
aim     add.a   #ring,  launch
        dat     0,      0
imp     mov.i   #0,     ring
