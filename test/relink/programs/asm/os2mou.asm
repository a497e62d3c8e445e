; Ends with status 12, the row in the middle of the screen.
; output: none
        .model  large
        extrn   MouOpen:far, MouGetPtrPos:far
        .stack  400h
        .data
mouse   dw      ?
row     dw      ?
        dw      3 dup (?)
        .code
start:  mov     ax, @data
        mov     ds, ax
        xor     ax, ax
        push    ax
        push    ax
        push    ds
        mov     ax, offset dgroup:mouse
        push    ax
        call    MouOpen
        push    ds
        mov     ax, offset dgroup:row
        push    ax
        push    mouse
        call    MouGetPtrPos
        mov     al, byte ptr row
        mov     ah, 4Ch
        int     21h
        end     start
