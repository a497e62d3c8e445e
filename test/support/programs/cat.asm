; Copies standard input to standard output, and between blocks throws away any key, as a filter that looks for Esc does.
        org     100h
next:   mov     ah, 3Fh
        xor     bx, bx
        mov     cx, 512
        mov     dx, buffer
        int     21h
        mov     cx, ax
        jcxz    done
        mov     ah, 40h
        inc     bx
        int     21h
        mov     ah, 01h
        int     16h
        jz      next
        xor     ah, ah
        int     16h
        jmp     next
done:   ret
buffer:
