; A tally counter. Up and Down count, S saves the count in TALLY.TXT and Esc quits; the buttons do the same.
        org     100h

LEFT    equ     22
TOP     equ     8
WIDTH   equ     36
HEIGHT  equ     9
BUTTONS equ     TOP + 5

        mov     ax, 0003h
        int     10h
        mov     ah, 01h                 ; hide the text cursor
        mov     cx, 2000h
        int     10h
        push    0B800h
        pop     es
        xor     di, di
        mov     cx, 80 * 25
        mov     ax, 17B0h               ; a shaded desktop
        rep stosw
        xor     ax, ax                  ; reset the mouse
        int     33h
        mov     ax, 1
        int     33h

draw:   mov     ax, 2                   ; hide the pointer
        int     33h
        mov     si, window
        mov     di, (TOP * 80 + LEFT) * 2
        mov     ah, 70h
.row:   mov     cx, WIDTH
.cell:  lodsb
        cmp     al, '['
        jne     .put
        mov     ah, 2Fh
.put:   stosw
        cmp     al, ']'
        jne     .next
        mov     ah, 70h
.next:  loop    .cell
        add     di, (80 - WIDTH) * 2
        cmp     si, window + WIDTH * HEIGHT
        jb      .row
        mov     ax, 1                   ; show the pointer
        int     33h

poll:   mov     ax, 5                   ; presses of the left button
        xor     bx, bx
        int     33h
        test    bx, bx
        jnz     click
        mov     ah, 01h
        int     16h
        jz      poll
        xor     ah, ah
        int     16h
        cmp     ah, 48h
        je      more
        cmp     ah, 50h
        je      less
        cmp     ah, 1Fh
        je      save
        cmp     al, 27
        jne     poll
        mov     ax, 0003h
        int     10h
        mov     ax, 4C00h
        int     21h

click:  cmp     dx, BUTTONS * 8
        jne     poll
        shr     cx, 3
        sub     cx, LEFT + 3
        cmp     cx, 10
        jb      more
        cmp     cx, 20
        jb      less
        cmp     cx, 30
        jae     poll

save:   mov     ah, 3Ch
        xor     cx, cx
        mov     dx, name
        int     21h
        mov     bx, ax
        mov     ah, 40h
        mov     cx, 2
        mov     dx, count
        int     21h
        mov     ah, 3Eh
        int     21h
        mov     dword [status], "Save"
        mov     byte [status + 4], "d"
        jmp     draw

less:   mov     bl, 99
        jmp     step
more:   mov     bl, 1
step:   mov     ax, [count]             ; two decimal digits, which wrap around
        xchg    al, ah
        sub     ax, "00"
        aad
        add     al, bl
        aam     100
        aam
        add     ax, "00"
        xchg    al, ah
        mov     [count], ax
        mov     dword [status], "    "
        mov     byte [status + 4], " "
        jmp     draw

%macro line 1
        db      0BAh, %1, 0BAh
%endmacro

window  db      0C9h, 13 dup 0CDh, " Tally ", 14 dup 0CDh, 0BBh
        line    "                                  "
        db      0BAh, "            Count: "
count   db      "00             ", 0BAh
        db      0BAh, "              "
status  db      "                    ", 0BAh
        line    "                                  "
        line    "   [ More ]  [ Less ]  [ Save ]   "
        line    "                                  "
        line    "            Esc quits             "
        db      0C8h, 34 dup 0CDh, 0BCh
name    db      "TALLY.TXT", 0
