;redcode-88
;name Sentry
;author Corehill
;strategy A scanner: it looks at every tenth cell, and stuns what it finds with SPL and JMP.
;strategy When it has been round the core and finds itself, it turns to a core clear.
;assert CORESIZE == 8000

step    equ     1090            ; a multiple of 10, so that the only line of its own it sees is `scan`

scan    add     #step,  look
look    jmz     scan,   scan
        mov     back,   @look
        mov     stun,   <look
        add     #1,     look
        jmn     scan,   scan    ; a bomb on `scan` leaves a 0 there
stun    spl     0,      <-30
        mov     bomb,   <-12
back    jmp     -1,     0
bomb    dat     #0,     #0
