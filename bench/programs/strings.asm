; String instructions and decimal arithmetic: searches, comparisons, overlapping copies, and a long BCD sum.
        cpu     8086
        org     100h
TEXT    equ     4000h
COPY    equ     6000h
DIGITS  equ     8000h
        mov     di, TEXT
        mov     cx, 4096
        xor     ax, ax
fill:   add     ax, cx
        rol     ax, 1
        stosb
        loop    fill
        mov     di, DIGITS
        mov     cx, 64
        mov     ax, 1901h
        rep     stosw
        xor     bp, bp
pass:   mov     si, TEXT                ; copy, then open a gap as an editor does
        mov     di, COPY
        mov     cx, 256
        rep     movsw
        mov     si, COPY+510
        mov     di, COPY+511
        mov     cx, bp
        and     cx, 127
        std
        rep     movsb
        cld
        mov     si, TEXT                ; find the first difference, and a byte
        mov     di, COPY
        mov     cx, 512
        repe    cmpsb
        add     bp, cx
        mov     ax, bp
        mov     di, TEXT
        mov     cx, 512
        repne   scasb
        add     bp, di
        mov     si, COPY                ; repeat a pattern, as an unpacker does
        lea     di, [si+3]
        mov     cx, 60
        rep     movsb
        mov     si, DIGITS
        mov     cx, 64
        clc
digit:  lodsb
        adc     al, [si+63]
        daa
        mov     [si-1], al
        loop    digit
        xor     ah, ah
        add     bp, ax
        rol     bp, 1
        sub     word [passes], 1
        sbb     word [passes+2], 0
        jnc     pass
        mov     ax, bp
%include "report.inc"
passes: dd      200000
