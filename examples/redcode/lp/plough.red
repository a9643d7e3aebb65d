;redcode-lp
;name Plough
;author Corehill
;strategy A core clear. It uses only DATs, since SPL cannot stun a warrior of eight processes.
;assert CORESIZE == 8000 && MAXPROCESSES == 8

gate    equ     (top-6)         ; the pointer: an empty cell behind the code

        org     start
top     spl     #0,     0
wipe    mov     bomb,   >gate
        mov     bomb,   >gate
        djn.f   wipe,   >gate
bomb    dat     <2667,  clear+1-gate ; when it lands on the pointer, the wipe jumps over this code
start   mov     bomb,   gate
clear   jmp     top
