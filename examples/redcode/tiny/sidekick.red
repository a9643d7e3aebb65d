;redcode-tiny
;name Sidekick
;author Corehill
;strategy A stone with imps: the stone bombs, and a ring of imps turns losses into ties.
;assert CORESIZE == 800

step    equ     165
ring    equ     267             ; three of these make 801: once round the core, and one on

        spl     stone
        spl     1               ; 2 processes
        spl     1               ; 4
        spl     aim
launch  jmp     imp             ; each process is sent a third of the core further
aim     add.a   #ring,  launch
        dat     0,      0
stone   spl     #0,     0
        add     #step,  bomb
        mov     bomb,   @bomb
        jmp     -2,     <-90
bomb    dat     >-1,    #0      ; its B number is also the pointer
        dat     0,      0
imp     mov.i   #0,     ring
