; Lets one object file serve Pascal's near and far `external` declarations. Each routine opens with a near call to
; this, which turns a near caller's return address into a far one. It runs at any address and keeps every register.
        cpu     8086
IMAGE_SEGMENT equ 0
        org     0

CALL_NEAR equ   0E8h
CALL_SIZE equ   3
PUSH_CS equ     0Eh

; What lies on the stack, from BP.
SPARE   equ     2
RESUME  equ     4
RETURN_OFFSET equ 6
ABOVE_RETURN equ 8

start:  push    ax                              ; room for one more word
        push    bp
        mov     bp, sp
        push    ax
        push    bx

        ; The caller is near if a near call to this routine ends at the return address...
        mov     bx, [bp + RETURN_OFFSET]
        cmp     byte [cs:bx - CALL_SIZE], CALL_NEAR
        jne     .far
        mov     ax, [cs:bx - 2]
        add     ax, bx
        add     ax, CALL_SIZE
        cmp     ax, [bp + RESUME]
        jne     .far

        ; ...unless PUSH CS came before it, which is how Turbo Pascal makes a far call within one segment. An operand
        ; can end in the same byte, so the stack must agree.
        cmp     byte [cs:bx - CALL_SIZE - 1], PUSH_CS
        jne     .near
        mov     ax, cs
        cmp     ax, [bp + ABOVE_RETURN]
        je      .far

.near:  mov     ax, [bp + RESUME]
        mov     [bp + SPARE], ax
        mov     [bp + RESUME], bx
        mov     [bp + RETURN_OFFSET], cs
        pop     bx
        pop     ax
        pop     bp
        ret

.far:   pop     bx
        pop     ax
        pop     bp
        add     sp, 2
        ret
