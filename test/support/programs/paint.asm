; Mode 13h: a red upper half, then a dot wherever the timer says, again and again until a key comes.
        org     100h
        mov     ax, 13h
        int     10h
        push    0A000h
        pop     es
        xor     di, di
        mov     cx, 320 * 100
        mov     al, 4
        rep stosb
        mov     ah, 02h
        xor     bh, bh
        mov     dx, 1802h
        int     10h
        mov     ah, 09h
        mov     dx, caption
        int     21h
dot:    in      al, 40h
        imul    si, si, 31
        add     si, ax
        and     si, 3FFFh
        mov     [es:si + 320 * 120], al
        mov     ah, 01h
        int     16h
        jz      dot
        ret
caption db      "Painting$"
