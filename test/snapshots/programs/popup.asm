; Waits in UltraWin's get_key, with a key function that answers F1 by waiting for a key of its own. Its exit code is the
; sum of the two keys. It calls the gate by hand, so that it assembles without the SDK.
        org     100h

F1      equ     128 + 3Bh

%macro host 1
        push    cs
        push    %1
        push    cs
        push    module
        call    0F000h:0040h
%endmacro

        push    cs
        push    onKey
        host    setKeyFunc
        host    getKey
        add     al, [inner]
        mov     ah, 4Ch
        int     21h

onKey:  mov     bx, sp
        xor     ax, ax
        cmp     word [bx + 4], F1
        jne     .pass
        int     16h
        mov     [inner], al
        mov     ax, 1
.pass:  retf

inner:      db  0
setKeyFunc: db  12, "set_key_func"
getKey:     db  7, "get_key"
module:     jmp 0F000h:0030h
            db  1
            dw  3                       ; far code and far data
            times 12 db 0
            db  8, "ultrawin"
