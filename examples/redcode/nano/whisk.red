;redcode-94nano
;name Whisk
;author Corehill
;strategy A core clear, which runs backwards with two streams of bombs.
;assert CORESIZE == 80

near    equ     -12
far     equ     -37

        spl     #far,   <near   ; its numbers are the pointers
wipe    mov     9,      {-1     ; an empty cell is a bomb
        mov     9,      <-2
        djn.f   wipe,   <20
