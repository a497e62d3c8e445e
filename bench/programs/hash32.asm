; 32-bit arithmetic: fills a table from a xorshift generator, then hashes it with multiplies and rotates.
        cpu     386
        org     100h
TABLE   equ     4000h
WORDS   equ     2048
        mov     ebx, 2463534242
        xor     ebp, ebp
        mov     word [passes], 7000
pass:   mov     di, TABLE
        mov     cx, WORDS
fill:   mov     eax, ebx
        shl     eax, 13
        xor     ebx, eax
        mov     eax, ebx
        shr     eax, 17
        xor     ebx, eax
        mov     eax, ebx
        shl     eax, 5
        xor     eax, ebx
        mov     ebx, eax
        stosd
        loop    fill
        xor     esi, esi
mix:    imul    eax, [TABLE+esi*4], 2654435761
        rol     eax, 15
        movzx   edx, byte [TABLE+esi]
        add     eax, [TABLE+edx*4]
        adc     ebp, eax
        shrd    ebp, eax, 7
        lea     ebp, [ebp+ebp*4+12345]
        inc     si
        cmp     si, WORDS
        jb      mix
        dec     word [passes]
        jnz     pass
        shld    eax, ebp, 16
        xor     ax, bp
%include "report.inc"
passes: dw      0
