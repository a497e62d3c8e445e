; The system BIOS. It keeps to 8086 instructions, and its entry points lie where they do in IBM's, since programs
; jump to them and compare vectors with them.
        cpu     8086
%include "trap.inc"
IMAGE_SEGMENT equ 0F000h
ROM_START equ   0E000h
        org     ROM_START

BDA_SEGMENT     equ 40h
MOTORS          equ 3Fh
MOTOR_TICKS     equ 40h
TIMER_TICKS     equ 6Ch
MIDNIGHT_PASSED equ 70h
TICKS_PER_DAY   equ 1800B0h

MASTER_PIC      equ 20h
SLAVE_PIC       equ 0A0h
EOI             equ 20h
READ_IN_SERVICE equ 0Bh
READ_REQUESTS   equ 0Ah
KEYBOARD_DATA   equ 60h
COPROCESSOR_BUSY equ 0F0h

; What the host asks of INT 09h, in AH.
KEY_BREAK       equ 1
KEY_PRINT       equ 2
KEY_PAUSE       equ 3
KEY_SYSREQ      equ 85h

%macro fixed 1
        times   %1 - ROM_START - ($ - $$) db 0
%endmacro

; A service whose handler sets the carry flag while it has to wait. No interrupt can slip in between trap and halt.
%macro waiting 1
%%retry:
        cli
        trap    %1
        jnc     %%done
        sti
        hlt
        jmp     %%retry
%%done:
%endmacro

        db      "realmode BIOS IBM compatible"  ; programs look for "IBM" at E00Eh

        fixed   0E05Bh
post:   cli
        trap    "bios.post"
start:  sti
        int     19h

bootFailed:
        trap    "bios.bootFailed"
        sti
        cld
        mov     si, noSystem
.next:  cs lodsb
        or      al, al
        jz      .key
        mov     ah, 0Eh
        mov     bx, 7
        int     10h
        jmp     .next
.key:   xor     ah, ah
        int     16h
        int     19h

noSystem:
        db      13, 10, "No bootable disk. Press a key to try again.", 13, 10, 0

; After a reset with a shutdown code that asks for a far return.
resumeFar:
        retf

; Vectors 0Ch and 0Dh are both interrupt lines and faults.
faultOrIrq:
        trap    "bios.fault"
masterIrq:
        push    ax
        mov     al, READ_IN_SERVICE
        out     MASTER_PIC, al
        in      al, MASTER_PIC
        test    al, al
        mov     al, READ_REQUESTS
        out     MASTER_PIC, al
        jz      .done
        mov     al, EOI
        out     MASTER_PIC, al
.done:  pop     ax
        iret

fault:  trap    "bios.fault"
        iret

slaveIrq:
        call    endSlaveIrq
        iret

endSlaveIrq:
        push    ax
        mov     al, EOI
        out     SLAVE_PIC, al
        out     MASTER_PIC, al
        pop     ax
        ret

clockIrq:
        trap    "bios.clockInterrupt"           ; sets the carry flag if the alarm is due
        jnc     slaveIrq
        int     4Ah
        jmp     slaveIrq

; IRQ 9 has the slot pin of a PC's IRQ 2.
redirectedIrq:
        push    ax
        mov     al, EOI
        out     SLAVE_PIC, al
        pop     ax
        int     0Ah
        iret

; A PC's 8087 raises the non-maskable interrupt, so that is where programs listen.
coprocessorIrq:
        out     COPROCESSOR_BUSY, al
        call    endSlaveIrq
        int     2
        iret

tick:   sti
        push    ds
        push    ax
        push    dx
        mov     ax, BDA_SEGMENT
        mov     ds, ax
        add     word [TIMER_TICKS], 1
        adc     word [TIMER_TICKS + 2], 0
        cmp     word [TIMER_TICKS + 2], TICKS_PER_DAY >> 16
        jb      .motor
        cmp     word [TIMER_TICKS], TICKS_PER_DAY & 0FFFFh
        jb      .motor
        xor     ax, ax
        mov     [TIMER_TICKS], ax
        mov     [TIMER_TICKS + 2], ax
        mov     byte [MIDNIGHT_PASSED], 1
.motor: dec     byte [MOTOR_TICKS]
        jnz     .user
        and     byte [MOTORS], 0F0h
.user:  int     1Ch
        cli
        mov     al, EOI
        out     MASTER_PIC, al
        pop     dx
        pop     ax
        pop     ds
        iret

        fixed   0E2C3h
nmi:    iret

        fixed   0E3FEh
disk:   jmp     near diskEntry

        fixed   0E401h
hardDiskTables:
        times   2 * 16 db 0                     ; filled in by the self test

        fixed   0E6F2h
boot:   jmp     near bootEntry

        fixed   0E6F5h
configuration:
        dw      8
        db      0FCh, 1, 0                      ; model, submodel, revision
        db      70h                             ; a second PIC, a real-time clock, INT 15h/4Fh
        db      40h                             ; INT 16h/09h
        db      0, 0, 0

bootEntry:
        trap    "bios.boot"                     ; comes back only if nothing can boot
        int     18h

        fixed   0E729h
baudDivisors:
        dw      1047, 768, 384, 192, 96, 48, 24, 12

        fixed   0E739h
serial: sti
        trap    "bios.serial"
        iret

        fixed   0E82Eh
keyboard:
        sti                                     ; lets a key in, even if the caller polls with interrupts off
        nop
        waiting "bios.keyboard"
        iret

        fixed   0E987h
keyboardIrq:
        push    ax
        in      al, KEYBOARD_DATA
        mov     ah, 4Fh                         ; a hook may change the code, or clear the carry flag to drop it
        stc
        int     15h
        mov     ah, 0
        jnc     .end
        trap    "bios.scanCode"
.end:   cli
        push    ax
        mov     al, EOI
        out     MASTER_PIC, al
        pop     ax
        cmp     ah, KEY_BREAK
        jb      .done
        je      .break
        cmp     ah, KEY_PRINT
        je      .print
        cmp     ah, KEY_PAUSE
        je      .pause
        int     15h                             ; KEY_SYSREQ is the function's number
.done:  pop     ax
        iret
.break: int     1Bh
        jmp     .done
.print: int     5
        jmp     .done
.pause: waiting "bios.pause"
        jmp     .done

        fixed   0EC59h
diskEntry:
        sti
        trap    "bios.disk"
        iret

        fixed   0EF57h
disketteIrq:
        jmp     masterIrq

        fixed   0EFC7h
disketteTable:
        db      0DFh, 2, 25h, 2, 18, 1Bh, 0FFh, 6Ch, 0F6h, 15, 8

        fixed   0EFD2h
printer:
        sti
        trap    "bios.printer"
        iret

        fixed   0F065h
video:  iret                                    ; the adapter's own ROM takes the vector

        fixed   0F841h
memorySize:
        jmp     near memorySizeEntry

        fixed   0F84Dh
equipment:
        jmp     near equipmentEntry

        fixed   0F859h
system: pushf
        cmp     ah, 4Fh                         ; raised for every scan code, only so that it can be hooked
        jne     .serve
        popf
        iret
.serve: popf
        sti
        trap    "bios.system"                   ; sets the carry flag if it has begun a wait
        jnc     .done
        waiting "bios.wait"
.done:  iret

memorySizeEntry:
        sti
        trap    "bios.memorySize"
        iret

equipmentEntry:
        sti
        trap    "bios.equipment"
        iret

        fixed   0FA6Eh
font:   times   128 * 8 db 0                    ; filled in with the video adapter's 8 by 8 font

        fixed   0FE6Eh
timeOfDay:
        sti
        trap    "bios.time"
        iret

        fixed   0FEA5h
timerIrq:
        jmp     tick

; The first offsets of vectors 08h to 1Fh, then of 70h to 77h. Zero leaves a vector null.
        fixed   0FEF3h
vectors08:
        dw      timerIrq, keyboardIrq, masterIrq, masterIrq, faultOrIrq, faultOrIrq, disketteIrq, masterIrq
        dw      video, equipment, memorySize, disk, serial, system, keyboard, printer
        dw      bootFailed, boot, timeOfDay, ignore, ignore, 0, disketteTable, 0
vectors70:
        dw      clockIrq, redirectedIrq, slaveIrq, slaveIrq, slaveIrq, coprocessorIrq, slaveIrq, slaveIrq

        fixed   0FF53h
ignore: iret

        fixed   0FF54h
printScreen:
        sti
        trap    "bios.printScreen"
        iret

        fixed   0FFF0h
reset:  jmp     IMAGE_SEGMENT:post
        db      "01/01/92", 0
model:  db      0FCh, 0
