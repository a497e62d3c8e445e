; A boot diskette that draws scenes on request, for comparing one PC's VGA with another's.
; output: scenes.img
;
; The host puts an argument and then a scene's number in the mailbox. The program draws the scene, copies all video
; memory that the mode uses to 2000:0000, and clears the number.
        cpu     186
        org     7C00h

MAILBOX_SCENE    equ 600h
MAILBOX_ARGUMENT equ 602h
MAILBOX_COPIED   equ 604h                       ; in units of 32 KB
COPY_SEGMENT     equ 2000h
SEQUENCER        equ 3C4h
GRAPHICS         equ 3CEh
CRTC             equ 3D4h

%macro set 3                                    ; chip, register, value
        mov     dx, %1
        mov     ax, (%3) << 8 | %2
        out     dx, ax
%endmacro

%macro video 1-4 0, 0, 0                        ; AX, BX, CX, DX
        mov     ax, %1
        mov     bx, %2
        mov     cx, %3
        mov     dx, %4
        int     10h
%endmacro

        xor     ax, ax
        mov     ds, ax
        mov     es, ax
        mov     ss, ax
        mov     sp, 7C00h
        mov     ax, 0200h + 7
        mov     bx, main
        mov     cx, 2
        mov     dh, 0
        int     13h
        jmp     0:main
        times   510 - ($ - $$) db 0
        dw      0AA55h

main:   cld
        mov     word [MAILBOX_ARGUMENT], 0FFFFh ; ready
.next:  mov     word [MAILBOX_SCENE], 0
.wait:  sti
        hlt
        mov     bx, [MAILBOX_SCENE]
        shl     bx, 1
        jz      .wait
        mov     word [seed], 1
        mov     word [MAILBOX_COPIED], 0
        push    0A000h
        pop     es
        mov     ax, [MAILBOX_ARGUMENT]
        call    [scenes + bx - 2]
        jmp     .next

scenes: dw      noise, biosDrawing, textPages, writeModes, readModes, unchained, panned, split, colours, banks

; Every byte of a mode's memory.
noise:  call    setMode
        call    fillAll
        jmp     copyAll

; Pixels, characters and scrolling through INT 10h.
biosDrawing:
        call    setMode
        call    printLines
        video   0200h, 0, 0, 0503h
        video   0900h + 0B1h, 3, 12
        mov     si, 3000
.pixel: call    random
        and     ax, 0FFh
        mov     cx, ax
        call    random
        and     ax, 7Fh
        mov     dx, ax
        call    random
        mov     ah, 0Ch
        mov     bh, 0
        int     10h
        dec     si
        jnz     .pixel
        video   0602h, 0, 0204h, 0C14h
        video   0703h, 0, 0A10h, 1422h
        jmp     copyAll

textPages:
        int     10h
        call    printLines
        video   0501h
        push    ds
        pop     es
        mov     bp, message
        video   1301h, 011Eh, message.size, 0322h
        video   0900h + '*', 0147h, 100
        video   0A00h + '-', 0100h, 10
        video   0701h, 2F00h, 0202h, 0820h
        jmp     copyAll

; The argument is the mode register. Tries every operation, rotation and mask over noise.
writeModes:
        push    ax
        video   12h
        call    fillAll
        pop     bx
        mov     byte [.rotate + 1], 1Fh
        cmp     bl, 3                           ; v86 leaves the logical operation out of write mode 3
        jne     .start
        mov     byte [.rotate + 1], 07h
.start: xor     di, di
.run:   mov     dx, GRAPHICS
        mov     si, .registers
.set:   call    random
        and     ah, [si + 1]
        mov     al, [si]
        out     dx, ax
        add     si, 2
        cmp     si, .end
        jb      .set
        mov     ah, bl
        mov     al, 5
        out     dx, ax
        call    random
        mov     al, 2
        and     ah, 0Fh
        mov     dx, SEQUENCER
        out     dx, ax
        mov     cx, 16
.byte:  mov     al, [es:di + 77]
        call    random
        stosb
        loop    .byte
        cmp     di, 38400
        jb      .run
        jmp     copyAll
.registers:
        db      0, 0Fh, 1, 0Fh, 8, 0FFh
.rotate:
        db      3, 1Fh
.end:

; Stores what read mode 1 gives for many colours.
readModes:
        video   12h
        call    fillAll
        xor     di, di
        set     GRAPHICS, 5, 8
.byte:  call    random
        and     ah, 0Fh
        mov     al, 2
        out     dx, ax
        call    random
        and     ah, 0Fh
        mov     al, 7
        out     dx, ax
        mov     al, [es:di]
        stosb
        cmp     di, 38400
        jb      .byte
        jmp     copyAll

; Mode X, 320 by 240, with a copy through the latches, shown from the argument's address.
unchained:
        push    ax
        video   13h
        set     SEQUENCER, 4, 06h
        mov     dx, 3C2h
        mov     al, 0E3h
        out     dx, al
        mov     dx, CRTC
        mov     si, .timing
        mov     cx, 10
        rep     outsw
        call    fillPlanes
        set     GRAPHICS, 5, 41h
        mov     si, 100
        mov     di, 8000
        mov     cx, 4000
        rep     es movsb
        set     GRAPHICS, 5, 40h
        pop     bx
        call    setStart
        jmp     copyPlanes
.timing:
        dw      2C11h, 0D06h, 3E07h, 4109h, 0EA10h, 0DF12h, 0014h, 0E715h, 0616h, 0E317h

; A wider screen than the monitor's, moved by the start address and by three pixels.
panned: int     10h
        call    fillAll
        mov     bx, 0613h
        cmp     byte [449h], 13h                ; has no memory to spare
        je      .pan
        set     CRTC, 13h, 44
        mov     bx, 1234
        call    setStart
        mov     bx, 0313h
.pan:   call    setAttribute
        jmp     copyAll

split:  int     10h
        call    fillAll
        mov     bx, 4000
        call    moveStart
        set     CRTC, 18h, 199
        mov     al, 7
        mov     ah, ~10h
        call    maskRegister
        mov     al, 9
        mov     ah, ~40h
        call    maskRegister
        jmp     copyAll

; The DAC and the palette, through their ports and through the BIOS.
colours:
        int     10h
        call    fillAll
        mov     dx, 3C8h
        mov     al, 1
        out     dx, al
        inc     dx
        mov     cx, 3 * 200
.entry: call    random
        and     al, 3Fh
        out     dx, al
        loop    .entry
        video   1010h, 2, 2010h, 3000h
        cmp     byte [449h], 13h
        je      copyAll
        video   1000h, 2A05h
        mov     bx, 1103h
        call    setAttribute
        jmp     copyAll

; A VESA mode's first four banks.
banks:  mov     bx, ax
        mov     ax, 4F02h
        int     10h
        xor     bp, bp
.fill:  video   4F05h, 0, 0, bp
        call    fillWindow
        inc     bp
        cmp     bp, 4
        jb      .fill
.copy:  dec     bp
        video   4F05h, 0, 0, bp
        call    copyWindow
        or      bp, bp
        jnz     .copy
        ret

; In mode 0Fh SeaVGABIOS shows plane 0 only, where IBM's BIOS shows the intensity plane too.
setMode:
        int     10h
        cmp     byte [449h], 0Fh
        mov     bx, 0512h
        je      setAttribute
        ret

; Sets ES to the mode's memory, and the carry flag if the mode is planar.
findMemory:
        mov     al, [449h]
        push    0B800h
        pop     es
        cmp     al, 7
        jb      .plain
        push    0B000h
        pop     es
        je      .plain
        push    0A000h
        pop     es
        cmp     al, 13h
        ret
.plain: clc
        ret

fillAll:
        call    findMemory
        jc      fillPlanes
fillWindow:
        call    windowWords
        xor     di, di
.word:  call    random
        stosw
        loop    .word
        ret

fillPlanes:
        mov     bx, 0102h
.plane: mov     dx, SEQUENCER
        mov     ax, bx
        out     dx, ax
        call    fillWindow
        shl     bh, 1
        cmp     bh, 10h
        jb      .plane
        set     SEQUENCER, 2, 0Fh
        ret

copyAll:
        call    findMemory
        jnc     copyWindow
        set     GRAPHICS, 5, 0
copyPlanes:
        mov     bx, 0004h
.plane: mov     dx, GRAPHICS
        mov     ax, bx
        out     dx, ax
        call    copyWindow
        inc     bh
        cmp     bh, 4
        jb      .plane
        ret

copyWindow:
        call    windowWords
        mov     ax, [MAILBOX_COPIED]
        mov     dx, cx
        shr     dx, 14
        add     [MAILBOX_COPIED], dx
        shl     ax, 11
        add     ax, COPY_SEGMENT
        push    ds
        push    es
        push    es
        pop     ds
        mov     es, ax
        xor     si, si
        xor     di, di
        rep     movsw
        pop     es
        pop     ds
        ret

; CX = the size of the window at ES.
windowWords:
        mov     cx, es
        cmp     cx, 0A000h
        mov     cx, 8000h
        je      .done
        mov     cx, 4000h
.done:  ret

; Prints enough to wrap and scroll.
printLines:
        mov     di, 64
.line:  mov     si, message
.next:  lodsb
        mov     ah, 0Eh
        mov     bx, di
        and     bx, 0Eh
        inc     bx
        int     10h
        cmp     si, message + message.size
        jb      .next
        dec     di
        jnz     .line
        ret

; v86 counts mode 13h's start address in bytes, not in doublewords, so that one stays at 0.
moveStart:
        cmp     byte [449h], 13h
        jne     setStart
        ret

setStart:
        mov     dx, CRTC
        mov     al, 0Ch
        mov     ah, bh
        out     dx, ax
        inc     ax
        mov     ah, bl
        out     dx, ax
        ret

; Register AL of the chip at DX keeps only the bits in AH.
maskRegister:
        out     dx, al
        inc     dx
        in      al, dx
        and     al, ah
        out     dx, al
        dec     dx
        ret

; Register BL = BH.
setAttribute:
        mov     dx, 3DAh
        in      al, dx
        mov     dx, 3C0h
        mov     al, bl
        out     dx, al
        mov     al, bh
        out     dx, al
        mov     al, 20h
        out     dx, al
        ret

random: imul    ax, [seed], 25173
        add     ax, 13849
        mov     [seed], ax
        xor     al, ah
        ret

seed:   dw      0
message:
        db      "Sphinx of black quartz, ", 0C9h, 0CDh, 0BBh, "x", 8, " judge", 13, 10, "my vow! "
.size   equ     $ - message

        times   8 * 512 - ($ - $$) db 0
