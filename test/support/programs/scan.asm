; Takes over the keyboard's interrupt and prints every scan code, until Esc is released.
        org     100h
        mov     ax, 3509h
        int     21h
        mov     ax, 2509h
        mov     dx, handler
        int     21h
        mov     si, codes
next:   hlt
more:   cmp     si, [tail]
        je      next
        xor     ah, ah
        lodsb
        call    printHex
        cmp     al, 81h
        jne     more
        push    es
        pop     ds
        mov     dx, bx
        mov     ax, 2509h
        int     21h
        ret
handler:
        push    ax
        push    di
        in      al, 60h
        mov     di, [cs:tail]
        mov     [cs:di], al
        inc     word [cs:tail]
        mov     al, 20h
        out     20h, al
        pop     di
        pop     ax
        iret
%include "print-hex.inc"
tail    dw      codes
codes:
