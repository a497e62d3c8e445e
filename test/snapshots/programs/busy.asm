; Keeps state in as many places as it can while it computes: the x87, 32-bit registers, a timer handler, the VGA's
; latches and DAC, expanded memory, and three open files, of which one is read-only and one has been deleted.
        org     100h

ROUNDS  equ     48

%macro dos 1
        mov     ax, %1
        int     21h
%endmacro

%macro create 3
        mov     dx, %1
        mov     cx, %2
        dos     3C00h
        mov     [%3], ax
%endmacro

%macro transfer 3
        mov     bx, [%2]
        mov     cx, %3
        mov     dx, result
        dos     %1
%endmacro

        create  logName, 0, log
        create  lockedName, 1, locked
        create  goneName, 0, gone
        mov     bx, ax
        mov     cx, 4 * ROUNDS
        mov     dx, 100h
        dos     4000h
        xor     cx, cx
        xor     dx, dx
        dos     4200h
        mov     dx, goneName
        dos     4100h

        mov     ah, 43h
        mov     bx, 4
        int     67h
        mov     [pages], dx
        dos     351Ch
        push    es
        push    bx
        mov     dx, tick
        dos     251Ch
        mov     ax, 0Dh
        int     10h
        fninit
        fld1

round:  mov     ecx, 60000
.mix:   imul    ebp, 69069
        inc     ebp
        loop    .mix, ecx
        mov     [result], ebp
        fiadd   dword [result]
        fabs
        fsqrt
        fst     dword [result + 4]

        mov     ax, 4400h
        mov     bx, [count]
        and     bx, 3
        mov     dx, [pages]
        int     67h
        push    0E000h
        pop     es
        add     ebp, [es:0]
        mov     [es:0], ebp

        push    0A000h
        pop     es
        mov     dx, 3C4h
        mov     ah, [count]
        mov     al, 2
        out     dx, ax
        imul    di, [count], 160
        mov     cx, 160
        mov     ax, bp
        rep stosb
        mov     dx, 3C9h
        out     dx, al

        transfer 4000h, log, 8
        transfer 3F00h, gone, 4
        transfer 4000h, locked, 10
        inc     word [count]
        cmp     word [count], ROUNDS
        jb      round

        pop     dx
        pop     ds
        dos     251Ch
        dos     4C2Ah

tick:   inc     word [cs:result + 8]
        iret

logName:    db  "LOG.DAT", 0
lockedName: db  "LOCKED.DAT", 0
goneName:   db  "GONE.DAT", 0
log:    dw      0
locked: dw      0
gone:   dw      0
pages:  dw      0
count:  dw      0
result: times 10 db 0
