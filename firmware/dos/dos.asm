; The DOS kernel's entry points. The work is done in src/dos/kernel.
        cpu     8086
%include "trap.inc"
IMAGE_SEGMENT equ 0F000h
        org     1000h

; Interrupts get their turn at the end of a call, as they would inside a real DOS.
%macro return 0
        sti
        nop
        iret
%endmacro

boot:   cli
        trap    "dos.boot"
stopped:
        sti
        hlt
        jmp     stopped

int21:  trap    "dos.call"
        return

; The call in the caller's registers is tried again, with the progress that it has made.
resume: trap    "dos.resume"
        return

; A call found no key. This runs on a stack of the kernel, with InDOS set.
idle:   int     28h
        trap    "dos.wantKey"
        sti
        hlt
wake:   cli
        trap    "dos.wake"
        return

ctrlC:  clc
        int     23h
        trap    "dos.ctrlCAnswer"
        return

criticalError:
        int     24h
        trap    "dos.criticalAnswer"
        return

int00:  trap    "dos.divideError"
        return

int1B:  trap    "dos.ctrlBreak"
        iret

int20:  mov     ah, 0
        jmp     int21

int22:  jmp     int20

int23:  stc                             ; a far return with carry set ends the program
        retf

int24:  mov     al, 3                   ; fail the call
ignore: iret

; These two leave the caller's flags on the stack.
int25:  trap    "dos.readSectors"
        sti
        retf

int26:  trap    "dos.writeSectors"
        sti
        retf

int27:  add     dx, 15                  ; bytes to paragraphs
        rcr     dx, 1
        mov     cl, 3
        shr     dx, cl
        mov     ax, 3100h
        jmp     int21

int29:  push    ax
        push    bx
        push    si
        push    di
        push    bp
        mov     ah, 0Eh
        mov     bx, 7
        int     10h
        pop     bp
        pop     di
        pop     si
        pop     bx
        pop     ax
        iret

int2F:  trap    "dos.multiplex"
        iret

; CP/M's entry: a near call to offset 5 of the PSP, which calls here, with the function in CL.
; The three return words become an interrupt frame.
call5:  push    bp
        mov     bp, sp
        push    ax
        mov     ax, [bp+6]
        mov     [bp+2], ax
        pushf
        pop     word [bp+6]
        pop     ax
        pop     bp
        cli
        cmp     cl, 24h
        ja      .refuse
        mov     ah, cl
        jmp     int21
.refuse:
        mov     al, 0
        iret

; The routine that the country information points to.
upperCase:
        trap    "dos.upperCase"
        retf
