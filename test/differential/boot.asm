; A boot sector that touches everything that the harness compares: COM1, the screen, a file and memory.
; It copies the file's sector to BUFFER, echoes keys into it until Enter, and writes it back. F1 draws in mode 13h.
; output: boot.bin
        cpu     8086
        org     7C00h
BUFFER  equ     8000h
COM1    equ     3F8h
        jmp     0:start
file_sector:                            ; The test fills in CX and DX for INT 13h.
        dw      0, 0
start:  xor     ax, ax
        mov     ds, ax
        mov     es, ax
        mov     ss, ax
        mov     sp, 7C00h
        sti
        cld
        mov     al, 3
        int     10h
        mov     ax, 0201h
        call    transfer
        mov     di, BUFFER
        mov     al, ">"
        call    show
key:    mov     ah, 0
        int     16h
        cmp     ah, 3Bh
        je      draw
        stosb
        call    show
        cmp     al, 13
        jne     key
        mov     ax, 0301h
        call    transfer
done:   mov     al, "."
        mov     dx, COM1
        out     dx, al
idle:   hlt
        jmp     idle

draw:   mov     ax, 13h
        int     10h
        mov     ax, 0A000h
        mov     es, ax
        xor     di, di
.pixel: mov     ax, di
        and     al, 7Fh
        stosb
        cmp     di, 64000
        jb      .pixel
        jmp     done

show:   mov     dx, COM1
        out     dx, al
        push    ax
        mov     ah, 0Eh
        mov     bx, 7
        int     10h
        pop     ax
        ret

transfer:
        mov     cx, [file_sector]
        mov     dx, [file_sector+2]
        mov     bx, BUFFER
        int     13h
        ret

        times   510 - ($ - $$) db 0
        dw      0AA55h
