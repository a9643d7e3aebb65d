;redcode-94nop
;name Confetti
;author Corehill
;strategy A paper: eight processes copy it three times over, and each copy does the same.
;strategy That is more than a stone can bomb.
;assert CORESIZE == 8000

first   equ     4058
second  equ     3740
third   equ     7589
spray   equ     6461

        spl     1               ; 2 processes
        spl     1               ; 4
        spl     1               ; 8: one for each line below

one     spl     @0,     first   ; start the copy before it is there
        mov     }one,   >one    ; each process brings one line of it
two     spl     @0,     second
        mov     }two,   >two
        mov     bomb,   >spray  ; eight bombs in a row
        mov     {two,   <three  ; the last copy is made backwards
three   jmp     @0,     third
bomb    dat     <2667,  <5334   ; an imp that executes this breaks its own ring
