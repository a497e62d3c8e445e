; A boot diskette that counts its boots in its second sector, and shows the count.
; output: counter.bin
        org     7C00h

        xor     ax, ax
        mov     ds, ax
        mov     es, ax
        mov     bx, 8000h
        mov     cx, 2
        xor     dx, dx
        mov     ax, 0201h
        int     13h
        inc     byte [bx]
        mov     ax, 0301h
        int     13h
        mov     al, [bx]
        add     [count], al
        mov     si, message
print:  lodsb
        mov     ah, 0Eh
        int     10h
        cmp     si, count
        jbe     print
rest:   hlt
        jmp     rest

message db      "Boot "
count   db      "0"

        times   510 - ($ - $$) db 0
        dw      0AA55h
