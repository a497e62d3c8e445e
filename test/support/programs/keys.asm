; Works a while, empties the keyboard buffer, then prints each key's word until Esc, taking its time over each.
        org     100h
        call    work
flush:  mov     ah, 11h
        int     16h
        jz      prompt
        mov     ah, 10h
        int     16h
        jmp     flush
prompt: mov     ah, 09h
        mov     dx, ready
        int     21h
next:   mov     ah, 10h
        int     16h
        cmp     al, 27
        je      done
        call    printHex
        call    work
        jmp     next
done:   mov     ax, 4C03h
        int     21h
work:   hlt
        hlt
        hlt
        ret
ready   db      "Ready: $"
%include "print-hex.inc"
