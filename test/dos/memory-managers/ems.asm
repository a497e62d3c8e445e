; What the expanded memory manager answers. Sizes and handles differ from PC to PC, so only their changes are shown.
%include "probe.inc"

%macro ems 1-3 0, 0
        mov     ax, %1
        mov     dx, %2
        mov     bx, %3
        int     67h
%endmacro

%macro status 2-4 0, 0
        ems     %2, %3, %4
        reportByte %1, ah
%endmacro

%macro frame 1
        report  %1, [fs:0], [fs:4000h], [fs:8000h], [fs:0C000h]
%endmacro

%macro used 1
        ems     4200h
        sub     bx, [freeAtStart]
        neg     bx
        report  %1, bx
%endmacro

main:   mov     ax, 3567h
        int     21h
        report  "name at the vector", [es:10], [es:12], [es:14], [es:16]
        push    cs
        pop     es
        mov     ax, 3D00h
        mov     dx, device
        int     21h
        setc    cl
        reportByte "open fails", cl
        mov     bx, ax
        mov     ax, 4400h
        int     21h
        and     dx, 80h
        report  "is a device", dx
        mov     ax, 4407h
        int     21h
        reportByte "is ready", al
        mov     ah, 3Eh
        int     21h

        status  "status", 4000h
        ems     4600h
        report  "version", ax
        status  "unknown", 6F00h
        ems     4100h
        report  "frame", bx
        mov     fs, bx
        ems     4200h
        mov     [freeAtStart], bx
        status  "no pages", 4300h
        status  "allocate", 4300h, 0, 6
        mov     [handle], dx
        used    "used"
        ems     4C00h, [handle]
        report  "pages", bx
        status  "bad handle", 4400h, 100, 0
        status  "bad page", 4400h, [handle], 6
        status  "bad slot", 4404h, [handle], 0

        xor     cx, cx
.fill:  ems     4400h, [handle], cx
        mov     ax, cx
        add     ax, 0A0h
        mov     [fs:0], ax
        inc     cx
        cmp     cx, 6
        jb      .fill
        mov     si, pageList
        mov     cx, 4
        status  "map several", 5000h, [handle]
        frame   "mapped"

        status  "save", 4700h, [handle]
        status  "save again", 4700h, [handle]
        ems     4401h, [handle], 3
        frame   "aliased"
        mov     word [fs:4000h], 0B3h
        frame   "written through the alias"
        status  "restore", 4800h, [handle]
        status  "restore again", 4800h, [handle]
        frame   "restored"

        mov     di, buffer
        status  "get map", 4E00h
        mov     si, segmentList
        mov     cx, 2
        status  "map by segment", 5001h, [handle]
        frame   "remapped"
        mov     si, buffer
        status  "set map", 4E01h
        frame   "set"
        ems     4E03h
        report  "map size", ax
        mov     si, partialList
        status  "get partial map", 4F00h
        ems     4402h, [handle], 0
        ems     4403h, [handle], 0
        mov     si, buffer
        status  "set partial map", 4F01h
        frame   "partly restored"
        status  "unmap", 4403h, [handle], 0FFFFh

        ems     5800h
        report  "addresses", cx, [buffer], [buffer + 2], [buffer + 12], [buffer + 14]

        mov     ax, [handle]
        mov     [moveIn + 12], ax
        mov     [moveIn + 9], cs
        mov     si, moveIn
        status  "move", 5700h
        ems     4400h, [handle], 1
        ems     4401h, [handle], 2
        report  "moved across pages", [fs:3FFCh], [fs:3FFEh], [fs:4000h], [fs:4002h]
        mov     word [fs:4000h], 7777h
        ems     4400h, [handle], 0
        status  "exchange", 5701h
        report  "exchanged", [text], [text + 4], [fs:4000h]

        status  "grow", 5100h, [handle], 9
        used    "used"
        ems     4400h, [handle], 5
        report  "kept", [fs:0]
        status  "shrink", 5100h, [handle], 2
        used    "used"
        status  "free", 4500h, [handle]
        status  "free again", 4500h, [handle]
        status  "allocate none", 5A00h
        status  "free", 4500h, dx
        used    "used"
        report  "end"
        finish

device: db      "EMMXXXX0", 0
text:   db      "REALMODE"
handle: dw      0
freeAtStart:
        dw      0
pageList:
        dw      3, 0, 1, 1, 4, 2, 5, 3
segmentList:
        dw      0, 0E000h, 2, 0EC00h
partialList:
        dw      1, 0E800h
moveIn: dd      8
        db      0
        dw      0, text, 0
        db      1
        dw      0, 3FFCh, 1
buffer:
