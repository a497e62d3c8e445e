; The gate through which programs make host calls. What docs/host-calls.md states of it never changes.
        cpu     8086
%include "trap.inc"
IMAGE_SEGMENT equ 0F000h
        org     0

INTERFACE_VERSION equ 1
ENTRY_COUNT equ 64

%macro at_offset 1
        times   %1 - ($ - $$) db 0
%endmacro

signature:
        db      "realmode host calls", 0
        dw      INTERFACE_VERSION

; Reached by a jump, with the module, the routine's name and the caller's return address on the stack.
        at_offset 20h
jumpGate:
        trap    "host.call"

; Where a near callback comes back to, by way of its module's first instruction.
        at_offset 30h
returnGate:
        trap    "task.resume"

; Reached by a far call, which leaves the return address above the module and the name instead of below them.
        at_offset 40h
callGate:
        push    bp
        mov     bp, sp
        push    ax
%assign half 0
%rep 2
        mov     ax, [bp + 2 + half]
        xchg    ax, [bp + 10 + half]
        xchg    ax, [bp + 6 + half]
        mov     [bp + 2 + half], ax
%assign half half + 2
%endrep
        pop     ax
        pop     bp
        jmp     jumpGate

; A routine that waits is stepped after every interrupt.
keyWaitLoop:
        trap    "host.keywait"
waitLoop:
        sti
        hlt
        trap    "host.step"

haltForKey:
        trap    "host.keywait"
haltOnce:
        sti
        hlt
        retf

; The way back from a routine that looked for a key and found none.
keyPolled:
        trap    "host.keypoll"
        retf

; Where DOS goes when a program that has made host calls ends.
programEnd:
        trap    "host.end"

; Where the CPU is borrowed for a call from TypeScript.
borrowed:
        trap    "host.borrow"

; Addresses that a toolkit hands out for its handlers. The near call tells the host which one was used.
entries:
%rep ENTRY_COUNT
        call    entered
%endrep
entered:
        trap    "host.entry"
interruptReturn:
        iret
farReturn:
        retf
