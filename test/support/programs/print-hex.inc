; Prints AX as four digits and a blank.
printHex:
        pusha
        mov     bx, ax
        mov     cx, 4
.digit: rol     bx, 4
        mov     al, bl
        and     al, 0Fh
        cmp     al, 10
        sbb     al, 69h
        das
        mov     dl, al
        mov     ah, 02h
        int     21h
        loop    .digit
        mov     dl, ' '
        int     21h
        popa
        ret
