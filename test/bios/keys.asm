; A boot sector that feeds every key, under each shift state, to INT 09h and records what INT 16h/10h returns.
; output: keys.bin
        cpu     8086
        org     7C00h

RESULTS equ     8000h                           ; a word for each state, prefix and code; then a word of 1 at DONE
DONE    equ     7E00h
SHIFT_FLAGS equ 417h

        xor     ax, ax
        mov     ds, ax
        mov     es, ax
        mov     word [15h * 4], intercept
        mov     [15h * 4 + 2], ax
        cld
        sti
        mov     di, RESULTS
        mov     si, states
state:  xor     bx, bx                          ; BH is the prefix, BL the code
key:    mov     al, [si]
        mov     [SHIFT_FLAGS], al
        mov     al, bl
        mov     cx, skipped.end - skipped
        push    di
        mov     di, skipped
        repne scasb
        pop     di
        mov     ax, 0
        je      .store
        cmp     bl, 47h                         ; with Alt, the keypad types a number instead
        jb      .send
        test    byte [si], 8
        jz      .send
        cmp     bx, 53h
        jbe     .store
.send:  mov     al, bh
        or      al, al
        jz      .code
        call    send
.code:  mov     al, bl
        call    send
        mov     ah, 11h
        int     16h
        mov     ax, 0
        jz      .store
        mov     ah, 10h
        int     16h
.store: stosw
        inc     bl
        cmp     bl, 59h
        jb      key
        xor     bl, bl
        xor     bh, 0E0h
        jnz     key
        inc     si
        cmp     si, states.end
        jb      state
        mov     word [DONE], 1
.rest:  hlt
        jmp     .rest

; Raises INT 09h, and has the hook on INT 15h put AL in place of the code that it reads.
send:   mov     [code], al
        int     9
        ret

intercept:
        mov     al, [cs:code]
        stc
        retf    2

code:   db      0
states: db      00h, 02h, 04h, 08h, 20h, 22h, 40h, 42h
.end:
; Modifiers, locks, SysReq, and 37h, which with a prefix prints the screen.
skipped:
        db      00h, 1Dh, 2Ah, 36h, 37h, 38h, 3Ah, 45h, 46h, 54h
.end:
        times   510 - ($ - $$) db 0
        dw      0AA55h
