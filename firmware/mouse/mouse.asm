; The mouse driver's entry points, and the data that it hands out pointers to.
        cpu     8086
%include "trap.inc"
IMAGE_SEGMENT equ 0F500h
        org     0

END_OF_INTERRUPT equ 20h
PROFILES        equ 4
PROFILE_STEPS   equ 32

; MOUSE.COM calls this, so it stays at offset 0.
install:
        trap    "mouse.install"
        retf

; INT 33h. Languages without interrupts call it far at offset 2, with near pointers to AX, BX, CX and DX on the stack.
service:
        jmp     short .interrupt
        push    bp
        mov     bp, sp
        push    si
        push    es
        push    ds
        pop     es
        mov     si, [bp + 12]
        mov     ax, [si]
        mov     si, [bp + 10]
        mov     bx, [si]
        mov     si, [bp + 8]
        mov     cx, [si]
        mov     si, [bp + 6]
        mov     dx, [si]
        int     33h
        mov     si, [bp + 12]
        mov     [si], ax
        mov     si, [bp + 10]
        mov     [si], bx
        mov     si, [bp + 8]
        mov     [si], cx
        mov     si, [bp + 6]
        mov     [si], dx
        pop     es
        pop     si
        pop     bp
        retf    8
.interrupt:
        trap    "mouse.service"
        iret

; IRQ 12. If a program's handler wants the event, the host loads its registers and calls it from the trap.
irq:    push    ax
        push    bx
        push    cx
        push    dx
        push    si
        push    di
        push    bp
        push    ds
        push    es
        mov     al, END_OF_INTERRUPT
        out     0A0h, al
        out     20h, al
        cld
        sti
        trap    "mouse.event"
        jmp     short irqDone
handlerReturn:
        cli
        trap    "mouse.handled"
irqDone:
        pop     es
        pop     ds
        pop     bp
        pop     di
        pop     si
        pop     dx
        pop     cx
        pop     bx
        pop     ax
        iret

; INT 10h, for the light pen.
video:  trap    "mouse.video"
        iret

; INT 13h. No program can start from a disk without passing here.
disk:   trap    "mouse.disk"

version:
        db      8, 5
copyright:
        db      "realmode mouse driver", 0
initializationFile:
        db      "MOUSE.INI", 0

; Acceleration: for each profile a number of steps, each step's speed in mickeys, and its factor in sixteenths.
profiles:
        times PROFILES db 1
profileThresholds:
        times PROFILES * PROFILE_STEPS db 7Fh
profileFactors:
        times PROFILES * PROFILE_STEPS db 10h
profileNames:
        times PROFILES db "Unaccelerated   "
profilesEnd:
