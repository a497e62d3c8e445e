; Runs the program named on the command line, then idles for good. On every machine it gets the same start: a cleared
; screen, the time of day, an environment of COMSPEC alone, and its place and share of memory, filled with zeros.
; Sends "{" to COM1 when the program is about to load, and "!" if DOS could not load it.
        cpu     8086
        org     100h
COM1    equ     3F8h
TICKS   equ     46Ch
TEN_PAST_TEN equ 666348
MEMORY_KB equ   413h
CGA_REGISTERS equ 465h
LOAD_AT equ     2480h
SHARE   equ     7400h                   ; ends below what FreeDOS keeps at the top of memory
CLEAR_STEP equ  400h
ENVIRONMENT_ROOM equ 20h
        mov     sp, stack_top
        call    make_environment
        call    arrange_memory
        mov     bl, [80h]
        mov     bh, 0
        mov     [81h+bx], bh
        mov     [block+4], cs
        mov     [block+8], cs
        mov     [block+12], cs
        mov     ax, 3
        int     10h

        ; Starting on the edge of a tick gives programs that seed themselves from the clock the same seed.
        sti
        hlt
        push    ds
        xor     ax, ax
        mov     ds, ax
        mov     word [TICKS], TEN_PAST_TEN & 0FFFFh
        mov     word [TICKS+2], TEN_PAST_TEN >> 16
        mov     word [MEMORY_KB], 639
        mov     word [CGA_REGISTERS], 3029h     ; IBM's BIOS notes them here, and SeaBIOS does not
        pop     ds
        mov     al, "{"
        mov     dx, COM1
        out     dx, al

        mov     dx, 82h
        mov     bx, block
        mov     ax, 4B00h
        int     21h
        jnc     idle
        mov     al, "!"
        mov     dx, COM1
        out     dx, al
idle:   sti
        hlt
        jmp     idle

make_environment:
        mov     ds, [2Ch]
        xor     si, si
.next:  mov     di, environment
        mov     bx, si
.copy:  lodsb
        stosb
        test    al, al
        jnz     .copy
        cmp     word [bx], "CO"
        jne     .next
        cmp     word [bx+2], "MS"
        jne     .next
        stosb
        push    cs
        pop     ds
        mov     ax, cs
        add     ax, (environment - $$ + 100h) / 16
        mov     [block], ax
        ret

; Leaves two free blocks: a small one for the environment, and SHARE paragraphs at LOAD_AT.
arrange_memory:
        mov     bx, LOAD_AT - ENVIRONMENT_ROOM - 4
        mov     ax, cs
        sub     bx, ax
        mov     ah, 4Ah
        int     21h
        mov     bx, 0FFFFh
        call    allocate
        call    allocate                ; Carves the largest block alone, whatever holes there are below.
        mov     es, ax
        mov     bx, ENVIRONMENT_ROOM
        call    shrink_and_take_rest
        push    es
        mov     es, ax
        mov     bx, 1
        call    shrink_and_take_rest
        mov     es, ax
        mov     bx, SHARE
        call    shrink_and_take_rest
        call    clear_share
        mov     ah, 49h
        int     21h
        pop     es
        mov     ah, 49h
        int     21h
        push    cs
        pop     es
        ret

clear_share:
        push    es
        mov     dx, es
        mov     bx, SHARE / CLEAR_STEP
        xor     ax, ax
.next:  mov     es, dx
        xor     di, di
        mov     cx, CLEAR_STEP * 8
        rep     stosw
        add     dx, CLEAR_STEP
        dec     bx
        jnz     .next
        pop     es
        ret

shrink_and_take_rest:
        mov     ah, 4Ah
        int     21h
        mov     bx, 0FFFFh
        call    allocate
allocate:
        mov     ah, 48h
        int     21h
        ret

block:  dw      0, tail, 0, fcb, 0, fcb, 0
tail:   db      0, 13
fcb:    db      0, "           ", 0, 0, 0, 0
        align   16, db 0
environment:
        times   512 db 0
stack_top:
