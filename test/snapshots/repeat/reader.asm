; Reads input in the ways that the letters of its command tail name, in turn, until it meets a full stop. For each read
; it prints the character, its own count of polls and the timer chip's count, and logs the character to LOG\READ.
;   b  BIOS read       p  BIOS poll       s  spy on the BIOS's buffer
;   d  DOS read        k  DOS poll        c  DOS direct console        l  DOS line        f  five bytes of handle 0
        org     100h
TAIL    equ     82h
        mov     ah, 39h
        mov     dx, folder
        int     21h
        mov     ah, 3Ch
        xor     cx, cx
        mov     dx, log
        int     21h
        mov     [handle], ax
        push    40h
        pop     es
again:  mov     si, TAIL
next:   lodsb
        cmp     al, 13
        je      again
        mov     bx, ways - 3
.find:  add     bx, 3
        cmp     al, [bx]
        jne     .find
        call    [bx + 1]
        mov     [letter], al
        xor     ah, ah
        call    printHex
        mov     ax, bp
        call    printHex
        xor     al, al
        out     43h, al
        in      al, 40h
        mov     ah, al
        in      al, 40h
        call    printHex
        mov     ah, 09h
        mov     dx, newline
        int     21h
        mov     ah, 40h
        mov     bx, [handle]
        mov     cx, 1
        mov     dx, letter
        int     21h
        cmp     byte [letter], '.'
        jne     next
        ret

biosPoll:
        inc     bp
        mov     ah, 01h
        int     16h
        jz      biosPoll
biosRead:
        xor     ah, ah
        int     16h
        ret
spy:    hlt
        mov     bx, [es:1Ah]
        cmp     bx, [es:1Ch]
        je      spy
        jmp     biosRead
dosPoll:
        inc     bp
        mov     ah, 0Bh
        int     21h
        test    al, al
        jz      dosPoll
dosRead:
        mov     ah, 08h
        int     21h
        ret
direct: inc     bp
        mov     ah, 06h
        mov     dl, 0FFh
        int     21h
        jz      direct
        ret
line:   mov     ah, 0Ah
        mov     dx, buffer
        mov     byte [buffer], 20
        int     21h
        mov     al, [buffer + 2]
        ret
block:  mov     ah, 3Fh
        xor     bx, bx
        mov     cx, 5
        mov     dx, buffer
        int     21h
        mov     al, [buffer]
        ret

%macro way 2
        db      %1
        dw      %2
%endmacro
ways:   way     'b', biosRead
        way     'p', biosPoll
        way     's', spy
        way     'd', dosRead
        way     'k', dosPoll
        way     'c', direct
        way     'l', line
        way     'f', block
folder  db      "LOG", 0
log     db      "LOG\READ", 0
newline db      13, 10, "$"
handle  dw      0
letter  db      0
%include "test/support/programs/print-hex.inc"
buffer:
