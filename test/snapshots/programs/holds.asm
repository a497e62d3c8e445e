; Plays sound and takes hold of one thing from each service, waits for a key, and then prints a letter for each that
; it still has: Sound blocks, the FM timer, XMS, a Lock, a Directory search, the Mouse and the Video bank.
; Last, it has the shell pause through INT 2Eh.
        org     100h

%macro put 2
        mov     dx, %1
        mov     al, %2
        out     dx, al
%endmacro

%macro service 2
        mov     ax, %2
        int     %1
%endmacro

%macro letter 2                 ; the condition under which it is printed, and the letter
        j%-1    %%lost
        mov     dl, %2
        service 21h, 0200h
%%lost:
%endmacro

        service 2Fh, 4310h
        mov     [xms], bx
        mov     [xms + 2], es
        mov     ah, 09h
        mov     dx, 64
        call    far [xms]
        mov     [block], dx

        mov     dx, name
        service 21h, 3D40h
        mov     [file], ax
        call    region
        service 21h, 5C00h
        mov     dx, everything
        xor     cx, cx
        service 21h, 4E00h

        mov     bx, 101h
        service 10h, 4F02h
        xor     bx, bx
        mov     dx, 2
        service 10h, 4F05h
        service 33h, 0
        mov     cx, 123
        mov     dx, 45
        service 33h, 4
        service 33h, 1

        mov     dx, blockEnded
        service 21h, 250Fh
        in      al, 21h
        and     al, 7Fh
        out     21h, al
        put     0Ch, 0          ; DMA channel 1 repeats the first 64 KB
        put     0Bh, 59h
        put     03h, 0FFh
        out     dx, al
        put     0Ah, 1
        mov     si, dsp
        mov     cx, dspEnd - dsp
        mov     dx, 22Ch
        rep outsb
        mov     si, fm
        mov     cx, (fmEnd - fm) / 2
        mov     dx, 388h
.note:  outsb
        inc     dx
        outsb
        dec     dx
        loop    .note
        put     43h, 0B6h       ; the speaker
        put     42h, 0
        put     42h, 5
        put     61h, 3

        service 16h, 0

        mov     byte [blocks], 0
        mov     cx, 10
.wait:  hlt
        loop    .wait
        cmp     byte [blocks], 0
        letter  ne, 'S'
        put     22Ch, 0D0h
        mov     dx, 388h
        in      al, dx
        test    al, 40h
        letter  nz, 'F'
        mov     ah, 0Eh
        mov     dx, [block]
        call    far [xms]
        cmp     dx, 64
        letter  e, 'X'
        call    region
        service 21h, 5C01h
        letter  nc, 'L'
        service 21h, 4F00h
        letter  nc, 'D'
        service 33h, 3
        cmp     dx, 45
        letter  e, 'M'
        mov     bx, 100h
        service 10h, 4F05h
        cmp     dx, 2
        letter  e, 'V'
        service 10h, 3
        mov     si, command
        int     2Eh
        service 21h, 4C00h

region: mov     bx, [file]
        xor     cx, cx
        mov     dx, 4
        xor     si, si
        mov     di, 8
        ret

blockEnded:
        pusha
        inc     byte [cs:blocks]
        mov     dx, 22Eh
        in      al, dx
        put     20h, 20h
        popa
        iret

dsp:    db      0D1h, 40h, 156, 48h, 0FFh, 1, 1Ch       ; speaker on, 10 kHz, blocks of 512 bytes, play
dspEnd:
fm:     db      23h, 21h, 63h, 0F0h, 0A0h, 44h, 0B0h, 32h, 02h, 0, 04h, 1
fmEnd:
name:   db      "HOLDS.COM", 0
everything: db  "*.*", 0
command: db     5, "PAUSE", 13
xms:    dd      0
block:  dw      0
file:   dw      0
blocks: db      0
