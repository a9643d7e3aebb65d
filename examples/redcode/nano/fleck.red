;redcode-94nano
;name Fleck
;author Corehill
;strategy A paper: three processes copy three lines.
;assert CORESIZE == 80

away    equ     -7
spray   equ     39

        spl     2
        spl     1               ; 3 processes
copy    spl     @0,     away    ; start the copy before it is there
        mov     }copy,  >copy
        mov     9,      <spray  ; three bombs, and these processes are spent
