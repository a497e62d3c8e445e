; Division: greatest common divisors in 16 bits, modular powers in 32, and signed digit sums.
        cpu     386
        org     100h
        xor     bp, bp
        mov     edi, 1500000
next:   mov     ax, di
        imul    bx, di, 7919
        or      bx, 1
euclid: xor     dx, dx
        div     bx
        mov     ax, bx
        mov     bx, dx
        test    dx, dx
        jnz     euclid
        add     bp, ax
        mov     eax, edi
        mov     ebx, 4294967291
        mov     cx, 10
square: mul     eax
        div     ebx
        mov     eax, edx
        loop    square
        mov     bx, -10
digit:  cwd
        idiv    bx
        add     bp, dx
        test    ax, ax
        jnz     digit
        rol     bp, 1
        dec     edi
        jnz     next
        mov     ax, bp
%include "report.inc"
