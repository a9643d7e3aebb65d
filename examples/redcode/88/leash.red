;redcode-88
;name Leash
;author Corehill
;strategy A vampire: its bombs are jumps into a pit, where the victim's processes multiply uselessly.
;strategy Then it clears the core, and the pit last.
;assert CORESIZE == 8000

step    equ     2370            ; a multiple of 10, so that the fangs miss the other nine lines

fang    jmp     pit,    0
bite    add     steps,  fang    ; it moves the fang's target, and keeps it aimed at the pit
        mov     fang,   @fang
        djn     bite,   #799
clear   mov     steps,  <fang-1
        djn     clear,  #7991
        jmp     0,      <-20    ; then it waits, and the decrement stops an imp
steps   dat     #-step, #step
pit     spl     0
        jmp     pit

        end     bite
