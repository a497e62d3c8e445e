; The first process under FreeDOS, which runs the host's jobs. It lies where the built-in DOS would have its stubs.
        cpu     8086
%include "trap.inc"
IMAGE_SEGMENT equ 0F000h
        org     1000h

STACK_TOP equ   600h                    ; above the PSP, the host's scratch space and the device

; The program that CONFIG.SYS names as the shell: these five bytes are its whole file.
program:
        jmp     IMAGE_SEGMENT:start

start:  mov     sp, STACK_TOP
        trap    "freedos.start"
.next:  sti
        trap    "freedos.nextJob"       ; sets the carry flag, or the registers for EXEC
        jc      .idle
        int     21h
        trap    "freedos.jobDone"
        jmp     .next
.idle:  hlt
        jmp     .next

; INT 21h. The host either answers the call or sends it on to FreeDOS.
dos:    trap    "freedos.call"
        iret

; INT 23h: Ctrl-C ends the program, as it does under COMMAND.COM.
break:  stc
        retf

; A character device that does nothing, by whose name programs find the EMS driver. The host copies it into RAM.
device: dd      -1
        dw      0C000h                  ; a character device with IOCTL
        dw      .strategy - device, .interrupt - device
        db      "EMMXXXX0"
.strategy:
        mov     word [es:bx + 3], 100h  ; done, and not busy
.interrupt:
        retf
