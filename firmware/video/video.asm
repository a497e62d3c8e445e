; The video card's ROM: the stubs of INT 10h, the tables that programs read, and the fonts.
        cpu     8086
%include "trap.inc"
IMAGE_SEGMENT equ 0C000h
        org     0

%macro far_pointer 1
        dw      %1, IMAGE_SEGMENT
%endmacro

        dw      0AA55h
        db      32768 / 512
        retf                                    ; POST has the host set the card up
        times   1Eh - ($ - $$) db 0
        db      "IBM VGA compatible", 0         ; programs look for the first word at C000:001E
checksum:
        db      0                               ; filled in when the ROM is loaded

int10:  sti
        trap    "video.int10"
ignore: iret

; VESA function 05h as a far call, which need not set AX.
vesaWindow:
        trap    "video.window"
        retf

vesaName:
        db      "realmode VGA", 0
        align   2, db 0
vesaModes:
        dw      100h, 101h, 102h, 103h, 104h, 105h, 106h, 107h, -1

; 0040:00A8 points here. A program may copy this table and change it.
savePointers:
        far_pointer parameters
        dd      0                               ; where to keep a copy of the palette
        dd      0                               ; the font for text modes
        dd      0                               ; the font for graphics modes
        far_pointer .secondary
        dd      0, 0
.secondary:
        dw      26
        far_pointer displayCombinations
        times 5 dd 0

; Pairs of display codes, for function 1Ah.
displayCombinations:
        db      16, 1, 8, 0                     ; entries, version, highest code
        db      0,0, 0,1, 0,2, 2,1, 0,4, 4,1, 0,5, 2,5, 0,6, 1,6, 5,6, 0,8, 1,8, 0,7, 2,7, 6,7

; What the card can do, for function 1Bh.
functionality:
        db      0FFh, 0E0h, 0Fh                 ; modes 0 to 7 and 0Dh to 13h
        dd      0
        db      07h                             ; text in 200, 350 and 400 lines
        db      8, 2                            ; font blocks: in all, and at once
        db      0FFh, 0Eh                       ; everything but a light pen
        dw      0
        db      0Eh, 0                          ; save pointers: palette copy, both fonts

; INT 1Dh points here: the 6845's registers for 40 columns, 80 columns, graphics and monochrome.
crtcParameters:
        db      38h, 28h, 2Dh, 0Ah, 1Fh, 06h, 19h, 1Ch, 02h, 07h, 06h, 07h, 0, 0, 0, 0
        db      71h, 50h, 5Ah, 0Ah, 1Fh, 06h, 19h, 1Ch, 02h, 07h, 06h, 07h, 0, 0, 0, 0
        db      38h, 28h, 2Dh, 0Ah, 7Fh, 06h, 64h, 70h, 02h, 01h, 06h, 07h, 0, 0, 0, 0
monochromeParameters:
        db      61h, 50h, 52h, 0Fh, 19h, 06h, 19h, 19h, 02h, 0Dh, 0Bh, 0Ch, 0, 0, 0, 0
        dw      0800h, 1000h, 4000h, 4000h      ; page sizes
        db      40, 40, 80, 80, 40, 40, 80, 80
modeControls:
        db      2Ch, 28h, 2Dh, 29h, 2Ah, 2Eh, 1Eh, 29h

%include "parameters.inc"

font8:  incbin  "fonts/cp437-8x8.bin"
font14: incbin  "fonts/cp437-8x14.bin"
; The list of glyphs that differ in nine-dot cells is empty.
noAlternates:
        db      0
font16: incbin  "fonts/cp437-8x16.bin"
        db      0
