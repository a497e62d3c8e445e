; Mode X as games drive it: sprites copied plane by plane, a latched copy of the page, fills, and the palette.
        cpu     286
        org     100h
SPRITE  equ     4000h
PAGE    equ     19200
        mov     di, SPRITE
        mov     cx, 4096
art:    stosb
        add     al, cl
        loop    art
        mov     ax, 13h
        int     10h
        push    0A000h
        pop     es
        mov     dx, 3C4h
        mov     ax, 0604h               ; unchain
        out     dx, ax
        mov     bp, 2000
frame:  mov     dx, 3C4h
        mov     ax, 0F02h
        out     dx, ax
        mov     di, PAGE
        mov     cx, PAGE/2
        mov     ax, bp
        rep     stosw
        mov     ax, 0102h
plane:  out     dx, ax
        mov     si, bp
        add     si, SPRITE
        lea     di, [bp+PAGE]
        mov     bx, 100
row:    mov     cx, 16
        rep     movsb
        add     di, 80-16
        dec     bx
        jnz     row
        shl     ah, 1
        cmp     ah, 10h
        jb      plane
        mov     ah, 0Fh
        out     dx, ax
        mov     dx, 3CEh
        mov     ax, 4105h               ; write from the latches
        out     dx, ax
        mov     si, PAGE
        xor     di, di
        mov     cx, PAGE
        es rep  movsb
        mov     ah, 40h
        out     dx, ax
        mov     dx, 3C8h
        xor     al, al
        out     dx, al
        inc     dx
        mov     cx, 192
colour: mov     al, cl
        out     dx, al
        loop    colour
        dec     bp
        jnz     frame
        mov     dx, 3CEh
        mov     ax, 0204h               ; read plane 2
        out     dx, ax
        xor     si, si
        mov     cx, PAGE
sum:    add     bl, [es:si]
        rol     bx, 1
        adc     bx, cx
        inc     si
        loop    sum
        push    bx
        mov     ax, 3
        int     10h
        pop     ax
%include "report.inc"
