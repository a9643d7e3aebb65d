;redcode-lp
;name Plodder
;author Corehill
;strategy A ring of imps, a third of the core apart. Each writes the next one's instruction.
;assert CORESIZE == 8000 && MAXPROCESSES == 8

ring    equ     2667            ; three of these make 8001: once round the core, and one on

        spl     1               ; 2 processes
        spl     1               ; 4
        spl     aim
launch  jmp     imp             ; each process is sent a third of the core further
aim     add.a   #ring,  launch
        dat     0,      0
imp     mov.i   #0,     ring
