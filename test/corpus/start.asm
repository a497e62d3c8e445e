; Runs the program named on the command line from a cleared screen and a fixed time, then idles for good.
; Sends "{" to COM1 when the program is about to load, and "!" if DOS could not load it.
        cpu     8086
        org     100h
COM1    equ     3F8h
TICKS   equ     46Ch
TEN_PAST_TEN equ 666348
        mov     sp, stack_top
        mov     bx, (stack_top - $$ + 10Fh) / 16
        mov     ah, 4Ah
        int     21h
        mov     bl, [80h]
        mov     bh, 0
        mov     [81h+bx], bh
        mov     [block+4], cs
        mov     [block+8], cs
        mov     [block+12], cs
        mov     ax, 3
        int     10h

        ; Starting on the edge of a tick gives programs that seed themselves from the clock the same seed.
        sti
        hlt
        push    ds
        xor     ax, ax
        mov     ds, ax
        mov     word [TICKS], TEN_PAST_TEN & 0FFFFh
        mov     word [TICKS+2], TEN_PAST_TEN >> 16
        pop     ds
        mov     al, "{"
        mov     dx, COM1
        out     dx, al

        mov     dx, 82h
        mov     bx, block
        mov     ax, 4B00h
        int     21h
        jnc     idle
        mov     al, "!"
        mov     dx, COM1
        out     dx, al
idle:   sti
        hlt
        jmp     idle

block:  dw      0, tail, 0, fcb, 0, fcb, 0
tail:   db      0, 13
fcb:    db      0, "           ", 0, 0, 0, 0
        align   2, db 0
        times   512 db 0
stack_top:
