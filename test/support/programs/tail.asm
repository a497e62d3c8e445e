; Writes its command tail to standard output and a shaded block to standard error, then exits with 7.
        org     100h
        mov     ah, 40h
        mov     bx, 1
        xor     ch, ch
        mov     cl, [80h]
        mov     dx, 81h
        int     21h
        mov     ah, 40h
        mov     bx, 2
        mov     cx, 1
        mov     dx, block
        int     21h
        mov     ax, 4C07h
        int     21h
block   db      0B1h
