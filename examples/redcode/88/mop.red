;redcode-88
;name Mop
;author Corehill
;strategy A core clear that goes backwards, once with SPL to stun, and then with DAT to kill.
;assert CORESIZE == 8000

from    dat     #0,     #0      ; the pointer
stun    mov     split,   <from
        djn     stun,   #7991   ; all of the core but these lines
        mov     #0,     from
kill    mov     bomb,   <from
        djn     kill,   #7991
        jmp     0,      <from-5 ; then it waits, and the decrement stops an imp
split   spl     0,      0
bomb    dat     #0,     #0

        end     stun
