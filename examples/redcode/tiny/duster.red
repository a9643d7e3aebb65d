;redcode-tiny
;name Duster
;author Corehill
;strategy A core clear: it wipes the whole core, again and again.
;assert CORESIZE == 800

gate    equ     (top-4)         ; the pointer: an empty cell behind the code

        org     start
top     spl     #0,     0       ; a new process each time, so that one hit is not the end
wipe    mov     bomb,   >gate
        djn.f   wipe,   >gate
bomb    dat     <267,   clear+1-gate ; when it lands on the pointer, the wipe jumps over this code
start   mov     bomb,   gate
clear   jmp     top
