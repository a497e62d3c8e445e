; The video parameter table: 29 records of 64 bytes, in the order that IBM gave them. A mode set loads one.

; CRTC registers 0 to 5.
%define TEXT_40         2Dh, 27h, 28h, 90h, 2Bh, 0A0h
%define TEXT_80         5Fh, 4Fh, 50h, 82h, 55h, 81h
%define DOTS_320        2Dh, 27h, 28h, 90h, 2Bh, 80h
%define DOTS_640        5Fh, 4Fh, 50h, 82h, 54h, 80h

; CRTC registers 6, 7, 10h, 11h, 12h, 15h and 16h.
%define LINES_350       0BFh, 1Fh, 83h, 85h, 5Dh, 63h, 0BAh
%define LINES_400       0BFh, 1Fh, 9Ch, 8Eh, 8Fh, 96h, 0B9h
%define LINES_480       0Bh, 3Eh, 0EAh, 8Ch, 0DFh, 0E7h, 04h

%define CGA_COLOURS     0, 1, 2, 3, 4, 5, 6, 7, 10h, 11h, 12h, 13h, 14h, 15h, 16h, 17h
%define CGA_FOUR        0, 13h, 15h, 17h, 2, 4, 6, 7, 10h, 11h, 12h, 13h, 14h, 15h, 16h, 17h
%define EGA_COLOURS     0, 1, 2, 3, 4, 5, 14h, 7, 38h, 39h, 3Ah, 3Bh, 3Ch, 3Dh, 3Eh, 3Fh
%define MONO_TEXT       0, 8, 8, 8, 8, 8, 8, 8, 10h, 18h, 18h, 18h, 18h, 18h, 18h, 18h
%define MONO_DOTS       0, 8, 0, 0, 18h, 18h, 0, 0, 0, 8, 0, 0, 0, 18h, 0, 0
%define IDENTITY        0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
%define BLACK_AND(c)    0, c, c, c, c, c, c, c, c, c, c, c, c, c, c, c

; columns, rows, cell height, page size; clocking mode, map mask, memory mode; miscellaneous output
%macro screen 8
        db      %1, %2 - 1, %3
        dw      %4
        db      %5, %6, 0, %7, %8
%endmacro

; horizontal timing (6), vertical timing (7); maximum scan line, cursor start and end, offset, underline, mode control
%macro crtc 19
        db      %1, %2, %3, %4, %5, %6, %7, %8, 0, %14, %15, %16, 0, 0, 0, 0
        db      %9, %10, %11, %17, %18, %12, %13, %19, 0FFh
%endmacro

; palette (16); mode control, plane enable, panning; the graphics controller's mode, miscellaneous and colour care
%macro colours 22
        db      %{1:17}, 0, %18, %19
        db      0, 0, 0, 0, 0, %20, %21, %22, 0FFh
%endmacro

%macro twice 1
        %1
        %1
%endmacro

%macro text_40_by_200 0
        screen  40, 25, 8, 0800h, 09h, 03h, 02h, 63h
        crtc    TEXT_40, LINES_400, 0C7h, 6, 7, 14h, 1Fh, 0A3h
        colours CGA_COLOURS, 08h, 0Fh, 0, 10h, 0Eh, 0
%endmacro

%macro text_80_by_200 0
        screen  80, 25, 8, 1000h, 01h, 03h, 02h, 63h
        crtc    TEXT_80, LINES_400, 0C7h, 6, 7, 28h, 1Fh, 0A3h
        colours CGA_COLOURS, 08h, 0Fh, 0, 10h, 0Eh, 0
%endmacro

%macro mode_4 0
        screen  40, 25, 8, 4000h, 09h, 03h, 02h, 63h
        crtc    DOTS_320, LINES_400, 0C1h, 0, 0, 14h, 0, 0A2h
        colours CGA_FOUR, 01h, 03h, 0, 30h, 0Fh, 0
%endmacro

%macro modes_f_and_10 0
        screen  80, 25, 14, 8000h, 01h, 0Fh, 06h, 0A2h
        crtc    DOTS_640, LINES_350, 40h, 0, 0, 28h, 0Fh, 0E3h
        colours MONO_DOTS, 0Bh, 05h, 0, 0, 05h, 05h

        screen  80, 25, 14, 8000h, 01h, 0Fh, 06h, 0A3h
        crtc    DOTS_640, LINES_350, 40h, 0, 0, 28h, 0Fh, 0E3h
        colours EGA_COLOURS, 01h, 0Fh, 0, 0, 05h, 0Fh
%endmacro

%macro text_40_by_350 0
        screen  40, 25, 14, 0800h, 09h, 03h, 02h, 0A3h
        crtc    TEXT_40, LINES_350, 4Dh, 11, 12, 14h, 1Fh, 0A3h
        colours EGA_COLOURS, 08h, 0Fh, 0, 10h, 0Eh, 0
%endmacro

%macro text_80_by_350 0
        screen  80, 25, 14, 1000h, 01h, 03h, 02h, 0A3h
        crtc    TEXT_80, LINES_350, 4Dh, 11, 12, 28h, 1Fh, 0A3h
        colours EGA_COLOURS, 08h, 0Fh, 0, 10h, 0Eh, 0
%endmacro

parameters:
        twice   text_40_by_200                  ; 00h: modes 0 and 1
        twice   text_80_by_200                  ; 02h: modes 2 and 3
        twice   mode_4                          ; 04h: modes 4 and 5

        screen  80, 25, 8, 4000h, 01h, 01h, 06h, 63h                    ; 06h
        crtc    DOTS_640, LINES_400, 0C1h, 0, 0, 28h, 0, 0C2h
        colours BLACK_AND(17h), 01h, 01h, 0, 0, 0Dh, 0

        screen  80, 25, 14, 1000h, 00h, 03h, 03h, 0A6h                  ; 07h
        crtc    TEXT_80, LINES_350, 4Dh, 11, 12, 28h, 0Dh, 0A3h
        colours MONO_TEXT, 0Eh, 0Fh, 8, 10h, 0Ah, 0

        times 5 * 64 db 0                       ; 08h to 0Ch are not VGA modes

        screen  40, 25, 8, 2000h, 09h, 0Fh, 06h, 63h                    ; 0Dh
        crtc    DOTS_320, LINES_400, 0C0h, 0, 0, 14h, 0, 0E3h
        colours CGA_COLOURS, 01h, 0Fh, 0, 0, 05h, 0Fh

        screen  80, 25, 8, 4000h, 01h, 0Fh, 06h, 63h                    ; 0Eh
        crtc    DOTS_640, LINES_400, 0C0h, 0, 0, 28h, 0, 0E3h
        colours CGA_COLOURS, 01h, 0Fh, 0, 0, 05h, 0Fh

        twice   modes_f_and_10                  ; 0Fh: for an EGA with 64 KB; 11h: with more
        twice   text_40_by_350                  ; 13h
        twice   text_80_by_350                  ; 15h

        screen  40, 25, 16, 0800h, 08h, 03h, 02h, 67h                   ; 17h: modes 0 and 1
        crtc    TEXT_40, LINES_400, 4Fh, 13, 14, 14h, 1Fh, 0A3h
        colours EGA_COLOURS, 0Ch, 0Fh, 8, 10h, 0Eh, 0

        screen  80, 25, 16, 1000h, 00h, 03h, 02h, 67h                   ; 18h: modes 2 and 3
        crtc    TEXT_80, LINES_400, 4Fh, 13, 14, 28h, 1Fh, 0A3h
        colours EGA_COLOURS, 0Ch, 0Fh, 8, 10h, 0Eh, 0

        screen  80, 25, 16, 1000h, 00h, 03h, 02h, 66h                   ; 19h: mode 7
        crtc    TEXT_80, LINES_400, 4Fh, 13, 14, 28h, 0Fh, 0A3h
        colours MONO_TEXT, 0Eh, 0Fh, 8, 10h, 0Ah, 0

        screen  80, 30, 16, 0A000h, 01h, 0Fh, 06h, 0E3h                 ; 1Ah: mode 11h
        crtc    DOTS_640, LINES_480, 40h, 0, 0, 28h, 0, 0C3h
        colours BLACK_AND(3Fh), 01h, 01h, 0, 0, 05h, 01h

        screen  80, 30, 16, 0A000h, 01h, 0Fh, 06h, 0E3h                 ; 1Bh: mode 12h
        crtc    DOTS_640, LINES_480, 40h, 0, 0, 28h, 0, 0E3h
        colours EGA_COLOURS, 01h, 0Fh, 0, 0, 05h, 0Fh

        screen  40, 25, 8, 2000h, 01h, 0Fh, 0Eh, 63h                    ; 1Ch: mode 13h
        crtc    DOTS_640, LINES_400, 41h, 0, 0, 28h, 40h, 0A3h
        colours IDENTITY, 41h, 0Fh, 0, 40h, 05h, 0Fh
