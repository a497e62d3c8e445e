; A boot sector that speeds the timer up to 583 Hz, as BASIC does for sound, and counts its interrupts in a tight loop.
; output: timer.bin
        cpu     8086
        org     7C00h
COUNT   equ     500h
        cli
        xor     ax, ax
        mov     ds, ax
        mov     [COUNT], ax
        mov     word [8*4], tick
        mov     [8*4+2], ax
        out     40h, al
        mov     al, 8
        out     40h, al
        mov     al, ">"
        mov     dx, 3F8h
        out     dx, al
        sti
spin:   inc     bx
        jmp     spin

tick:   inc     word [COUNT]
        mov     al, 20h
        out     20h, al
        iret

        times   510 - ($ - $$) db 0
        dw      0AA55h
