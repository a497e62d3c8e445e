; The code that every routine of a toolkit's library jumps to, with a far pointer to its name on the stack. The SDK
; copies it in front of the module record. It runs at any address, on any PC, and keeps every register.
        cpu     8086
IMAGE_SEGMENT equ 0
        org     0

GATE_SEGMENT equ 0F000h
JUMP_GATE equ   20h
MODULE_SESSION equ 8

start:  push    cs
        jmp     near pushModule

withModule:
        push    bx
        mov     bx, sp
        mov     bx, [ss:bx + 2]
        cmp     word [cs:bx + MODULE_SESSION], 0
        je      firstCall
present:
        pop     bx
        jmp     GATE_SEGMENT:JUMP_GATE

; Only reads ROM, which harms no PC.
firstCall:
        push    cx
        push    si
        push    di
        push    es
        lea     si, [bx + signature - module]
        mov     di, GATE_SEGMENT
        mov     es, di
        xor     di, di
        mov     cx, SIGNATURE_SIZE
        cld
.next:  cs cmpsb
        loope   .next
        pop     es
        pop     di
        pop     si
        pop     cx
        je      present

        push    cs
        pop     ds
        lea     dx, [bx + message - module]
        mov     ah, 9
        int     21h
        mov     ax, 4C01h
        int     21h

signature:
        db      "realmode host calls"
SIGNATURE_SIZE equ $ - signature
message:
        db      "This program needs the realmode emulator.", 13, 10, "$"

pushModule:
        call    withModule
module:
