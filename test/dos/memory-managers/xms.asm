; What the extended memory manager answers. Sizes and handles differ from PC to PC, so only their changes are shown.
%include "probe.inc"

%macro xms 1-3 0, 0
        mov     ah, %1
        mov     dx, %2
        mov     bx, %3
        call    far [entry]
%endmacro

%macro refused 2-4 0, 0
        xms     %2, %3, %4
        mov     bh, 0
        report  %1, ax, bx
%endmacro

; Length, then a handle and an offset for the source and for the target. With handle 0 the offset is a label.
%macro move 5
        mov     dword [request], %1
        side    request + 4, %2, %3
        side    request + 10, %4, %5
        mov     si, request
        xms     0Bh
%endmacro

%macro side 3
        mov     ax, %2
        mov     [%1], ax
        mov     dword [%1 + 2], %3
%ifidn %2, 0
        mov     [%1 + 4], cs
%endif
%endmacro

%macro moveRefused 6
        move    %2, %3, %4, %5, %6
        mov     bh, 0
        report  %1, ax, bx
%endmacro

%macro used 1
        xms     8
        sub     dx, [freeAtStart]
        neg     dx
        report  %1, dx
%endmacro

main:   mov     ax, 4300h
        int     2Fh
        reportByte "installed", al
        mov     ax, 4310h
        int     2Fh
        mov     [entry], bx
        mov     [entry + 2], es
        report  "hookable", [es:bx], [es:bx + 2]
        xms     0
        report  "version", ax, bx
        mov     ah, 88h
        int     15h
        report  "left to the BIOS", ax
        refused "unknown", 13h

        xms     5
        report  "enable A20", ax
        xms     7
        report  "A20", ax
        call    wraps
        xms     6
        report  "disable A20", ax
        xms     7
        report  "A20", ax
        call    wraps

        xms     8
        mov     [freeAtStart], dx
        xms     9, 64
        report  "allocate", ax
        mov     [first], dx
        xms     9, 128
        mov     [second], dx
        used    "used"
        refused "too much", 9, 0FFFFh
        xms     0Eh, [second]
        mov     bl, 0
        report  "information", ax, bx, dx

        move    8, 0, text, [first], 65000
        report  "move in", ax
        move    8, [first], 65000, [second], 70000
        report  "move across", ax
        xms     0Fh, [second], 256
        report  "resize", ax
        used    "used"
        move    6, [second], 70002, 0, buffer
        report  "move out", ax, [buffer], [buffer + 2], [buffer + 4], [buffer + 6]
        moveRefused "bad source", 2, 40, 0, 0, buffer
        moveRefused "bad target", 2, 0, text, 40, 0
        moveRefused "bad source offset", 2, [first], 70000, 0, buffer
        moveRefused "bad target offset", 2, 0, text, [first], 70000
        moveRefused "bad length", 1000, [first], 65000, [second], 0

        xms     0Ch, [first]
        report  "lock", ax
        xms     0Ch, [first]
        xms     0Eh, [first]
        reportByte "locks", bh
        refused "resize while locked", 0Fh, [first], 8
        xms     0Dh, [first]
        xms     0Dh, [first]
        report  "unlock", ax
        refused "unlock again", 0Dh, [first]
        xms     0Ah, [first]
        report  "free", ax
        refused "free again", 0Ah, [first]
        xms     0Ah, [second]
        used    "used"
        xms     9, 0
        report  "empty block", ax
        xms     0Ah, dx

        refused "huge UMB", 10h, 0FFFFh
        xms     10h, 100h
        report  "UMB", ax, dx
        cmp     bx, 0C000h
        setae   cl
        reportByte "above the video memory", cl
        mov     es, bx
        mov     word [es:0FFEh], 1234h
        report  "holds", [es:0FFEh]
        xms     11h, es
        report  "release UMB", ax
        report  "end"
        finish

; Whether FFFF:0510 is 0000:0500.
wraps:  push    0
        pop     fs
        push    0FFFFh
        pop     gs
        mov     word [gs:510h], 1111h
        mov     word [fs:500h], 2222h
        report  "above a megabyte", [gs:510h]
        mov     word [fs:500h], 0
        ret

text:   db      "realmode"
buffer: times 8 db 0
entry:  dd      0
first:  dw      0
second: dw      0
freeAtStart:
        dw      0
request:
