; What INT 33h answers and draws while nobody touches the mouse.
%include "probe.inc"

%macro mouse 1-4 0, 0, 0
        mov     ax, %1
        mov     bx, %2
        mov     cx, %3
        mov     dx, %4
        int     33h
%endmacro

%macro position 1
        mouse   3
        report  %1, bx, cx, dx
%endmacro

%macro screenMode 1
        mov     ax, %1
        int     10h
%endmacro

; A checksum of the 32 by 32 pixels from 40,40.
%macro picture 1
        call    sumPixels
        report  %1, si
%endmacro

main:   mouse   0
        report  "reset", ax, bx
        mouse   21h
        report  "software reset", ax, bx
        mouse   24h
        report  "version", bx, cx
        mouse   5, 1
        report  "presses", ax, bx, cx, dx
        mouse   6, 0
        report  "releases", ax, bx, cx, dx
        mouse   0Bh
        report  "motion", cx, dx
        mouse   1Bh
        report  "sensitivity", bx, cx, dx
        mouse   1Ah, 30, 200, 60
        mouse   1Bh
        report  "new sensitivity", bx, cx, dx
        mouse   1Ah, 50, 50, 50
        mouse   22h, 4
        mouse   23h
        report  "language", bx
        mouse   1Dh, 2
        mouse   1Eh
        report  "page", bx
        mouse   0Ch, 0, 0, 1234h
        mouse   14h, 0, 0, 4321h
        report  "old handler", cx, dx
        mouse   14h
        report  "old handler", cx, dx
        mouse   7Fh, 1, 2, 3
        report  "unknown", ax, bx, cx, dx

        mov     si, modes
.mode:  lodsb
        cmp     al, 0FFh
        je      .ranges
        mov     ah, 0
        report  "mode", ax
        int     10h
        mouse   0
        position "centre"
        mouse   4, 0, 9999, 9999
        position "corner"
        mouse   4, 0, 101, 77
        position "snapped"
        mouse   26h
        report  "maximum", bx, cx, dx
        jmp     .mode

.ranges:
        screenMode 12h
        mouse   0
        mouse   7, 0, 200, 100
        mouse   8, 0, 300, 400
        position "pushed into range"
        mouse   4, 0, -5, 500
        position "clamped"
        mouse   7, 0, -100, 2000
        mouse   4, 0, -50, 350
        position "negative"
        mouse   16h, 0, 0, state
        mouse   0
        mouse   17h, 0, 0, state
        position "restored"
        screenMode 10h
        mouse   4, 0, 9999, 9999
        position "range after a mode change"

        screenMode 3
        push    0B800h
        pop     fs
        mov     word [fs:2 * (80 * 5 + 10)], 9E41h
        mouse   0
        mouse   4, 0, 83, 47
        mouse   1
        report  "text cursor", [fs:2 * (80 * 5 + 10)]
        mouse   1
        mouse   2
        report  "shown twice, hidden once", [fs:2 * (80 * 5 + 10)]
        mouse   2
        mouse   1
        report  "hidden twice, shown once", [fs:2 * (80 * 5 + 10)]
        mouse   0Ah, 0, 0F000h, 0C18h
        mouse   1
        report  "own masks", [fs:2 * (80 * 5 + 10)]
        mouse   4, 0, 0, 0
        report  "moved", [fs:2 * (80 * 5 + 10)], [fs:0]
        mouse   0
        report  "after reset", [fs:0]

        mov     si, graphicsModes
.draw:  lodsb
        cmp     al, 0FFh
        je      .end
        push    si
        mov     ah, 0
        report  "mode", ax
        int     10h
        call    paint
        picture "background"
        mouse   0
        mouse   9, 3, 5, masks
        mov     cx, 50
        call    scaleX
        mov     ax, 4
        mov     dx, 52
        int     33h
        mouse   1
        picture "cursor"
        mouse   2
        picture "hidden"
        pop     si
        jmp     .draw

.end:   screenMode 3
        report  "end"
        finish

; Doubles CX in modes of 40 columns.
scaleX: mov     ah, 0Fh
        int     10h
        cmp     ah, 40
        jne     .done
        add     cx, cx
.done:  ret

%macro eachPixel 1
        mov     dx, 40
%%row:  mov     cx, 40
%%pixel:
        mov     bh, 0
        call    %1
        inc     cx
        cmp     cx, 72
        jb      %%pixel
        inc     dx
        cmp     dx, 72
        jb      %%row
%endmacro

paint:  eachPixel .pixel
        ret
.pixel: mov     al, cl
        add     al, dl
        and     al, 7Fh
        mov     ah, 0Ch
        int     10h
        ret

sumPixels:
        xor     si, si
        eachPixel .pixel
        ret
.pixel: mov     ah, 0Dh
        int     10h
        mov     ah, 0
        imul    si, 31
        add     si, ax
        ret

; DOSBox 0.74 does not snap positions to text cells, so text modes are left out.
modes:  db      6, 0Dh, 0Eh, 10h, 11h, 12h, 13h, 0FFh
graphicsModes:
        db      0Dh, 0Eh, 10h, 12h, 13h, 0FFh
masks:  times 4 dw 0FF00h, 0F0F0h, 1234h, 0FFFFh
        times 4 dw 0CCCCh, 8001h, 0, 5A5Ah
state:
