; COMMAND.COM and, under other names, the external commands. The work is done by shell.asm in ROM and by the host.
; The interrupt handlers are here because programs find the shell's PSP through the segment of their vectors.
        cpu     8086
        org     100h

ROM     equ     0F700h
START   equ     0
BREAK   equ     3
COMMAND equ     6

        mov     ax, cs
        jmp     ROM:START

; INT 23h. Ctrl-C ends a child, and makes the shell itself drop what it was doing.
onBreak:
        push    ax
        push    bx
        mov     ah, 51h
        int     21h
        mov     ax, cs
        cmp     ax, bx
        jne     .child
        jmp     ROM:BREAK
.child: pop     bx
        pop     ax
        stc
        retf

; INT 24h fails the call, so that a script never stops at a question.
onCriticalError:
        mov     al, 3
        iret

; INT 2Eh runs the counted line at DS:SI.
onCommand:
        mov     ax, cs
        jmp     ROM:COMMAND

name:   times 9 db 0
