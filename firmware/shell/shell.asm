; The main loop of programs whose logic runs in the host. Each step leaves IP on one of the ways to wait.
; SS is the program's PSP throughout; that is how the host tells programs apart.
        cpu     8086
%include "trap.inc"
IMAGE_SEGMENT equ 0F700h
        org     0

; command.asm jumps to these with its PSP in AX. They never move, since a guest may keep a copy of that file.
        jmp     near start
        jmp     near break
        jmp     near command

start:  trap    "shell.start"
        jmp     step
break:  trap    "shell.break"
        jmp     step
command:
        trap    "shell.command"
        jmp     step

callDos:
        int     21h
step:   sti
        cld
        trap    "shell.step"
        jmp     step

idle:   hlt
        jmp     step

; Back to the caller of INT 2Eh, whose stack the host has restored.
resume: iret
