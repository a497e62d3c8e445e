; Sounds 440 Hz in mode 13h, with a red dot at 300,190, and shows in hexadecimal: the joystick buttons, the first
; stick's X, the sum of the mouse's mickeys across, and the last code from the keyboard.
        cpu     186
        org     100h

        mov     ax, 0013h
        int     10h
        mov     ax, 0C04h
        xor     bx, bx
        mov     cx, 300
        mov     dx, 190
        int     10h
        mov     al, 0B6h
        out     43h, al
        mov     ax, 1193182 / 440
        out     42h, al
        mov     al, ah
        out     42h, al
        in      al, 61h
        or      al, 3
        out     61h, al
        xor     ax, ax
        int     33h
        mov     ax, 2509h
        mov     dx, keyboard
        int     21h

again:  hlt
        mov     ah, 02h                 ; cursor home
        xor     bx, bx
        xor     dx, dx
        int     10h
        mov     dx, 201h
        in      al, dx
        and     ax, 0F0h
        call    show
        mov     ah, 84h
        mov     dx, 1
        int     15h
        call    show
        mov     ax, 0Bh
        int     33h
        add     [mickeys], cx
        mov     ax, [mickeys]
        call    show
        mov     ax, [code]
        call    show
        jmp     again

show:   mov     cx, 4
        mov     bx, 7
.digit: rol     ax, 4
        push    ax
        and     al, 0Fh
        cmp     al, 10
        sbb     al, 69h
        das
        mov     ah, 0Eh
        int     10h
        pop     ax
        loop    .digit
        mov     ax, 0E20h
        int     10h
        ret

keyboard:
        push    ax
        in      al, 60h
        mov     [cs:code], al
        mov     al, 20h
        out     20h, al
        pop     ax
        iret

mickeys dw      0
code    dw      0
