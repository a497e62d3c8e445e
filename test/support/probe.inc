; For programs that print what a service answers, so that two emulators can be compared.
        cpu     386
        org     100h
        jmp     main

; report "label", word operand, ...: prints one line, and changes no register.
%macro report 1-*
        pushf
%rep %0 - 1
%rotate -1
        push    word %1
%endrep
%rotate -1
        call    printReport
        db      %0 - 1, %1, '$'
        add     sp, 2 * (%0 - 1)
        popf
%endmacro

; The same for AH, BL or another byte register, which a service often sets alone.
%macro reportByte 2
        mov     [cs:byteValue], %2
        report  %1, [cs:byteValue]
%endmacro

%macro finish 0
        mov     ax, 4C00h
        int     21h
%endmacro

printReport:
        pusha
        push    ds
        push    cs
        pop     ds
        mov     bp, sp
        mov     si, [bp + 18]
        lodsb
        movzx   di, al
        mov     dx, si
        mov     ah, 9
        int     21h
.skip:  lodsb
        cmp     al, '$'
        jne     .skip
        mov     [bp + 18], si
.value: dec     di
        js      .end
        mov     dl, ' '
        call    .print
        mov     bx, [bp + 20]
        add     bp, 2
        mov     cx, 4
.digit: rol     bx, 4
        mov     al, bl
        and     al, 0Fh
        cmp     al, 10
        sbb     al, 69h
        das
        mov     dl, al
        call    .print
        loop    .digit
        jmp     .value
.end:   mov     dl, 13
        call    .print
        mov     dl, 10
        call    .print
        pop     ds
        popa
        ret
.print: mov     ah, 2
        int     21h
        ret

byteValue:
        dw      0
