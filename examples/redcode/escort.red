;redcode-94nop
;name Escort
;author Corehill
;strategy A stone with imps: the stone bombs, and a spiral of imps turns losses into ties.
;assert CORESIZE == 8000

step    equ     1724
ring    equ     2667            ; three of these make 8001: once round the core, and one on

        spl     stone
        spl     1               ; 2 processes
        spl     1               ; 4
        spl     1               ; 8
        spl     aim
launch  jmp     imp             ; each process is sent a third of the core further
aim     add.a   #ring,  launch
        dat     0,      0
imp     mov.i   #0,     ring

        for     40              ; room, so that one find is not the end of both
        dat     0,      0
        rof

stone   spl     #0,     <-50
        mov     bomb,   @bomb
        add     #step,  bomb
        djn.f   -2,     <-700
        for     3
        dat     0,      0
        rof
bomb    dat     >-1,    #2      ; its B number is also the pointer
