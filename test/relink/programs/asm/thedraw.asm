; Ends with status 0 and shows "abbb".
; output: none
        .model  large
        extrn   _uncrunch:far
        .stack  400h
        .data
picture db      0Fh, 'a', 1Ah, 2, 'b'
        .code
start:  mov     ax, 5
        push    ax
        mov     ax, 0B800h
        push    ax
        xor     ax, ax
        push    ax
        mov     ax, seg picture
        push    ax
        mov     ax, offset dgroup:picture
        push    ax
        call    _uncrunch
        mov     ax, 4C00h
        int     21h
        end     start
