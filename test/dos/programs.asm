; Guest code for the kernel's tests, in one COM file. The first letter of the command tail picks what it does.
        cpu     8086
        org     100h

        mov     [startRegisters], ax
        mov     [startRegisters + 2], cx
        mov     [startRegisters + 4], dx
        mov     [startRegisters + 6], si
        mov     [startRegisters + 8], di
        mov     [startRegisters + 10], bp
        mov     [startRegisters + 12], sp
        mov     bl, [82h]
        sub     bl, "a"
        mov     bh, 0
        shl     bx, 1
        jmp     [choices + bx]

choices:
        dw      dumpStart, nearReturn, resident, divide, readKey, cpmCall, writeFile, hookOutput, hookIdle

; a: prints AX, CX, DX, SI, DI, BP and SP as they were, then the PSP, then 128 bytes of the environment.
dumpStart:
        mov     dx, startRegisters
        mov     cx, 14
        call    print
        xor     dx, dx
        mov     cx, 100h
        call    print
        mov     ds, [2Ch]
        mov     cx, 80h
        call    print
        mov     ax, 4C2Ah
        int     21h

print:  mov     ah, 40h
        mov     bx, 1
        int     21h
; b
nearReturn:
        ret

; c: stays resident with a handler that makes INT 60h answer 1234h.
resident:
        mov     ax, 2560h
        mov     dx, answer
        int     21h
stay:   mov     dx, end
        int     27h
answer: mov     ax, 1234h
        iret

; d
divide: xor     cl, cl
        div     cl

; e: exits with the key that it reads.
readKey:
        mov     ah, 8
        int     21h
exit:   mov     ah, 4Ch
        int     21h

; f
cpmCall:
        mov     cl, 2
        mov     dl, "5"
        call    5
        ret

; g: creates A:X, leaves it open, and exits with AL.
writeFile:
        mov     ah, 3Ch
        xor     cx, cx
        mov     dx, name
        int     21h
        jmp     exit
name:   db      "A:X", 0

; h: stays resident, and turns whatever goes through INT 29h into the next character.
hookOutput:
        mov     ax, 2529h
        mov     dx, shift
        int     21h
        jmp     stay
shift:  push    ax
        inc     ax
        mov     ah, 0Eh
        int     10h
        pop     ax
        iret

; i: stays resident, and at each INT 28h writes the InDOS flag, as a digit, to standard output.
hookIdle:
        mov     ax, 2528h
        mov     dx, idle
        int     21h
        mov     ah, 34h
        int     21h
        mov     [inDos], bx
        mov     [inDos + 2], es
        jmp     stay
idle:   push    ax
        push    bx
        push    cx
        push    dx
        push    ds
        lds     bx, [cs:inDos]
        mov     al, [bx]
        add     al, "0"
        push    cs
        pop     ds
        mov     [digit], al
        mov     dx, digit
        mov     cx, 1
        call    print
        pop     ds
        pop     dx
        pop     cx
        pop     bx
        pop     ax
        iret

inDos:  dd      0
digit:  db      0
startRegisters:
        times 7 dw 0
end:
