; A scratch pad that knows only the keyboard: arrows, Home, Enter, Delete, and F1 to F3.
        cpu 8086
        org 100h

FIRST_ROW equ 2
LAST_ROW  equ 22
LAST_COL  equ 79

        mov ax, 3
        int 10h
        mov ax, 0B800h
        mov es, ax
        cld
        mov si, keys
        mov di, 24 * 160
        call bar
clear:  mov si, title
        xor di, di
        call bar
        mov ax, 0720h
        mov cx, 23 * 80
        rep stosw
        mov dx, FIRST_ROW << 8

next:   mov ah, 2               ; DH and DL are the cursor's row and column
        xor bh, bh
        int 10h
        mov al, 80
        mul dh
        add al, dl
        adc ah, 0
        shl ax, 1
        mov di, ax
        mov ah, 10h
        int 16h
        cmp al, 0E0h
        je .named
        cmp al, ' '
        jb .named
        stosb
        jmp right
.named: mov si, actions - 3
.find:  add si, 3
        cmp byte [si], 0
        je next
        cmp [si], ah
        jne .find
        jmp [si + 1]

up:     cmp dh, FIRST_ROW + 1
        cmc
        sbb dh, 0
        jmp next
newline:
        xor dl, dl
down:   cmp dh, LAST_ROW
        adc dh, 0
        jmp next
left:   cmp dl, 1
        adc dl, -1
        jmp next
right:  cmp dl, LAST_COL
        adc dl, 0
        jmp next
home:   xor dl, dl
        jmp next

delete: mov cx, LAST_COL
        sub cl, dl
        lea si, [di + 2]
        es rep movsw
        mov byte [es:di], ' '
        jmp next

help:   mov si, advice
        xor di, di
        call bar
        jmp next

exit:   mov ah, 2
        mov dx, (LAST_ROW + 1) << 8
        int 10h
        mov ax, 4C00h
        int 21h

; Writes the text at SI as a whole row at DI.
bar:    mov cx, 80
        mov ah, 70h
.cell:  mov al, [si]
        test al, al
        jz .blank
        inc si
        jmp .put
.blank: mov al, ' '
.put:   stosw
        loop .cell
        ret

%macro key 2
        db %1
        dw %2
%endmacro

actions:
        key 48h, up
        key 50h, down
        key 4Bh, left
        key 4Dh, right
        key 47h, home
        key 1Ch, newline
        key 53h, delete
        key 3Bh, help
        key 3Ch, clear
        key 3Dh, exit
        db 0

title:  db "PAD", 0
advice: db "PAD  Type anywhere. The arrow keys move the cursor.", 0
keys:   db "F1=Help  F2=Clear  F3=Exit", 0
