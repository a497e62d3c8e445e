; Makes DOS calls and prints a line for each, to compare one DOS with another.
; output: none
        cpu     8086
        org     100h

; call21 "title", AX, BX, CX, DX, what to show. An argument in quotes becomes a pointer to that text.
; A failure prints "!" and AX. What to show is a word: registers by letter (a b c d, l for AL, s for SI less its
; value before), or a number of bytes of the buffer.
%macro load 2
%ifstr %2
        section .data
%%text: db      %2, 0
        section .text
        mov     %1, %%text
%else
        mov     %1, %2
%endif
%endmacro

%macro call21 5-8 "", 0, buffer
        load    bx, %3
        load    cx, %4
        load    dx, %5
        mov     ax, %2
        mov     [oldSi], si
        clc
        int     21h
        call    report
        dw      %7, %8
        db      %1, ":", 0, %6, 0
%endmacro

%macro fcbName 1
        mov     di, fcb
        mov     cx, 40
        mov     al, 0
        rep stosb
        load    si, %1
        mov     di, fcb + 1
        mov     cx, 11
        rep movsb
%endmacro

%macro parse 2
        load    si, %2
        mov     di, buffer
        call21  %2, 2900h + %1, 0, 0, 0, "ls", 12
%endmacro

%macro trueName 1
        load    si, %1
        mov     di, buffer
        mov     word [buffer + 6], 0
        call21  %1, 6000h, 0, 0, 0, "", 6
%endmacro

start:  mov     sp, stackTop
        mov     bx, 19                  ; a shell may pass on handles of its own
.close: mov     ah, 3Eh
        int     21h
        dec     bx
        cmp     bx, 4
        ja      .close
        call21  "fail critical errors", 2524h, 0, 0, criticalError
        call21  "shrink", 4A00h, 1000h, 0, 0

; Handles
        call21  "open missing", 3D00h, 0, 0, "NONE.TXT"
        call21  "open in missing directory", 3D00h, 0, 0, "NONE\A.TXT"
        call21  "open on missing drive", 3D00h, 0, 0, "Q:A.TXT"
        call21  "open pattern", 3D00h, 0, 0, "*.TXT"
        call21  "open nothing", 3D00h, 0, 0, ""
        call21  "open with bad access", 3D03h, 0, 0, "DATA.TXT"
        call21  "open under a file", 3D00h, 0, 0, "DATA.TXT\A"
        call21  "open above the root", 3D00h, 0, 0, "..\DATA.TXT"
        call21  "open", 3D00h, 0, 0, "data.txtx", "a"
        call21  "information on a file", 4400h, 5, 0, 0, "ad"
        call21  "read", 3F00h, 5, 4, buffer, "a", 4
        call21  "write when reading", 4000h, 5, 1, buffer
        call21  "seek from the end", 4202h, 5, -1, -2, "ad"
        call21  "input status", 4406h, 5, 0, 0, "l"
        call21  "short read", 3F00h, 5, 9, buffer, "a", 2
        call21  "input status at the end", 4406h, 5, 0, 0, "l"
        call21  "seek past the end", 4200h, 5, 1, 0, "ad"
        call21  "read past the end", 3F00h, 5, 9, buffer, "a"
        call21  "seek before the start", 4200h, 5, -1, -5, "ad"
        call21  "bad origin", 4203h, 5, 0, 0
        call21  "raw mode on a file", 4401h, 5, 0, 20h
        call21  "duplicate", 4500h, 5, 0, 0, "a"
        call21  "seek the copy", 4200h, 6, 0, 3, "a"
        call21  "position is shared", 4201h, 5, 0, 0, "a"
        call21  "force onto 9", 4600h, 5, 9, 0
        call21  "force onto 99", 4600h, 5, 99, 0
        call21  "close 9", 3E00h, 9, 0, 0
        call21  "close 6", 3E00h, 6, 0, 0
        call21  "close 5", 3E00h, 5, 0, 0
        call21  "close twice", 3E00h, 5, 0, 0
        call21  "read closed", 3F00h, 5, 1, buffer
        call21  "close AUX", 3E00h, 3, 0, 0
        call21  "create reuses 3", 3C00h, 0, 0, "NEW.TXT", "a"
        call21  "write", 4000h, 3, 6, "abcdef", "a"
        call21  "information after a write", 4400h, 3, 0, 0, "d"
        call21  "seek back", 4200h, 3, 0, 2, "a"
        call21  "cut", 4000h, 3, 0, buffer, "a"
        call21  "size after the cut", 4202h, 3, 0, 0, "a"
        call21  "seek on", 4200h, 3, 0, 8, "a"
        call21  "extend", 4000h, 3, 0, buffer, "a"
        call21  "size after extending", 4202h, 3, 0, 0, "a"
        call21  "set time", 5701h, 3, 6000h, 1CC1h
        call21  "get time", 5700h, 3, 0, 0, "cd"
        call21  "commit", 6800h, 3, 0, 0
        call21  "close 3", 3E00h, 3, 0, 0
        call21  "create new on existing", 5B00h, 0, 0, "NEW.TXT"
        call21  "create in missing directory", 3C00h, 0, 0, "NONE\A"
        call21  "create pattern", 3C00h, 0, 0, "A?"
        load    si, "NEW.TXT"
        call21  "extended, fail if there", 6C00h, 2, 0, 10h
        call21  "extended open", 6C00h, 2, 0, 11h, "ac"
        call21  "time was kept", 5700h, 3, 0, 0, "cd"
        call21  "close", 3E00h, 3, 0, 0
        call21  "extended replace", 6C00h, 2, 0, 12h, "ac"
        call21  "close", 3E00h, 3, 0, 0

; Devices
        call21  "open NUL", 3D02h, 0, 0, "\NUL.XYZ", "a"
        call21  "information on NUL", 4400h, 3, 0, 0, "d"
        call21  "write NUL", 4000h, 3, 5, buffer, "a"
        call21  "read NUL", 3F00h, 3, 5, buffer, "a"
        call21  "seek NUL", 4202h, 3, 0, 0, "ad"
        call21  "close", 3E00h, 3, 0, 0
        call21  "NUL in missing directory", 3D00h, 0, 0, "NONE\NUL"
        call21  "information on CON", 4400h, 2, 0, 0, "ad"
        call21  "delete NUL", 4100h, 0, 0, "NUL"
        call21  "attributes of NUL", 4300h, 0, 0, "NUL", "c"
        call21  "drive is fixed", 4408h, 3, 0, 0, "a"
        call21  "missing drive is fixed", 4408h, 17, 0, 0
        call21  "unknown control", 4420h, 1, 0, 0

; Names and directories
        call21  "make directory", 3900h, 0, 0, "SUB"
        call21  "make it again", 3900h, 0, 0, "SUB"
        call21  "make under missing", 3900h, 0, 0, "NONE\SUB"
        call21  "open directory", 3D00h, 0, 0, "SUB"
        call21  "create over directory", 3C00h, 0, 0, "SUB"
        call21  "delete directory", 4100h, 0, 0, "SUB"
        call21  "attributes of directory", 4300h, 0, 0, "SUB", "c"
        call21  "attributes of root", 4300h, 0, 0, "\", "c"
        call21  "attributes of missing", 4300h, 0, 0, "NONE"
        call21  "attributes under missing", 4300h, 0, 0, "NONE\A"
        call21  "change to missing", 3B00h, 0, 0, "NONE"
        call21  "change to file", 3B00h, 0, 0, "DATA.TXT"
        call21  "change above root", 3B00h, 0, 0, ".."
        call21  "change with slash", 3B00h, 0, 0, "SUB\"
        call21  "change", 3B00h, 0, 0, "/sub"
        mov     si, buffer
        call21  "current directory", 4700h, 0, 0, 0, "a", 4
        call21  "directory of missing drive", 4700h, 0, 0, 17
        call21  "remove current", 3A00h, 0, 0, "\SUB"
        trueName "..\a*.c"
        trueName "nul"
        trueName "."
        call21  "change back", 3B00h, 0, 0, ".."
        load    di, "SUB\MOVED.TXT"
        call21  "move", 5600h, 0, 0, "NEW.TXT"
        call21  "move missing", 5600h, 0, 0, "NEW.TXT"
        call21  "move onto existing", 5600h, 0, 0, "DATA.TXT"
        call21  "remove full directory", 3A00h, 0, 0, "SUB"
        call21  "remove missing directory", 3A00h, 0, 0, "NONE"
        call21  "protect", 4301h, 0, 1, "SUB\MOVED.TXT"
        call21  "attributes", 4300h, 0, 0, "SUB\MOVED.TXT", "c"
        call21  "open protected", 3D01h, 0, 0, "SUB\MOVED.TXT"
        call21  "create over protected", 3C00h, 0, 0, "SUB\MOVED.TXT"
        call21  "delete protected", 4100h, 0, 0, "SUB\MOVED.TXT"
        call21  "unprotect", 4301h, 0, 20h, "SUB\MOVED.TXT"
        call21  "make a file a directory", 4301h, 0, 10h, "DATA.TXT"
        call21  "delete missing", 4100h, 0, 0, "NONE"
        call21  "extended error", 5900h, 0, 0, 0, "ab"

; Searches
        call21  "set DTA", 1A00h, 0, 0, buffer
        call21  "find dot", 4E00h, 0, 10h, "SUB\*.*", "a", 2, buffer + 1Eh
        call21  "find dot dot", 4F00h, 0, 0, 0, "a", 3, buffer + 1Eh
        call21  "find file", 4F00h, 0, 0, 0, "a", 14, buffer + 1Ah
        call21  "find no more", 4F00h, 0, 0, 0
        call21  "find without extension", 4E00h, 0, 0, "SUB\*"
        call21  "find missing", 4E00h, 0, 0, "NONE.TXT"
        call21  "find in missing", 4E00h, 0, 0, "NONE\*.*"
        call21  "find directory as file", 4E00h, 0, 0, "SUB"
        call21  "find directory", 4E00h, 0, 10h, "SUB", "", 1, buffer + 15h
        call21  "find with slash", 4E00h, 0, 10h, "SUB\"
        call21  "find root", 4E00h, 0, 10h, "C:\"
        call21  "find device", 4E00h, 0, 0, "SUB\NUL", "", 1, buffer + 15h
        call21  "find with marks", 4E00h, 0, 0, "D?TA????.T*", "", 9, buffer + 1Eh

; File control blocks
        parse   0, "c:name.ext rest"
        parse   1, " ;longerthan8.text"
        parse   0, "q:a*.?"
        parse   0Eh, ".x"
        parse   0, "a\b"
        parse   0, "*"
        fcbName "NONE       "
        call21  "FCB open missing", 0F00h, 0, 0, fcb, "l"
        fcbName "DATA    TXT"
        mov     word [fcb + 32], 5500h
        call21  "FCB open", 0F00h, 0, 0, fcb, "l", 20, fcb
        call21  "FCB tail is untouched", 1900h, 0, 0, 0, "l", 2, fcb + 32
        mov     word [fcb + 14], 4
        call21  "FCB read", 1400h, 0, 0, fcb, "l", 4
        call21  "FCB set random", 2400h, 0, 0, fcb, "", 5, fcb + 32
        call21  "FCB block read", 2700h, 0, 5, fcb, "lc", 8
        call21  "FCB place", 1900h, 0, 0, 0, "", 5, fcb + 32
        call21  "FCB read at the end", 2100h, 0, 0, fcb, "l"
        call21  "FCB close", 1000h, 0, 0, fcb, "l"
        fcbName "DATA    TXT"
        mov     word [fcb + 14], 4
        call21  "FCB size", 2300h, 0, 0, fcb, "l", 4, fcb + 33
        fcbName "FCB     DAT"
        call21  "FCB create", 1600h, 0, 0, fcb, "l", 8, fcb + 12
        call21  "FCB write", 1500h, 0, 0, fcb, "l", 8, fcb + 12
        mov     byte [fcb + 33], 3
        call21  "FCB random write", 2200h, 0, 0, fcb, "l", 5, fcb + 32
        mov     byte [fcb + 33], 2
        call21  "FCB cut", 2800h, 0, 0, fcb, "lc", 4, fcb + 16
        call21  "FCB close", 1000h, 0, 0, fcb, "l"
        fcbName "FC?     ???"
        call21  "FCB find", 1100h, 0, 0, fcb, "l", 12
        call21  "FCB found size", 1900h, 0, 0, 0, "", 4, buffer + 29
        call21  "FCB find next", 1200h, 0, 0, fcb, "l"
        fcbName "FCB     DAT"
        load    si, "?X?     OLD"
        mov     di, fcb + 17
        mov     cx, 11
        rep movsb
        call21  "FCB rename", 1700h, 0, 0, fcb, "l"
        fcbName "FXB     O??"
        call21  "FCB delete", 1300h, 0, 0, fcb, "l"
        call21  "FCB delete again", 1300h, 0, 0, fcb, "l"

; Memory, programs and the rest
        call21  "allocate too much", 4800h, -1, 0, 0
        call21  "grow too much", 4A00h, -1, 0, 0
        call21  "shrink again", 4A00h, 1000h, 0, 0
        call21  "strategy", 5800h, 0, 0, 0, "a"
        call21  "bad strategy", 5801h, 7, 0, 0
        call21  "execute missing", 4B00h, buffer, 0, "NONE.COM"
        call21  "more handles", 6700h, 40, 0, 0
        call21  "force onto 39", 4600h, 1, 39, 0
        call21  "fewer handles", 6700h, 20, 0, 0
        call21  "free space on missing drive", 3600h, 0, 0, 17, "a"
        call21  "parameters of missing drive", 3200h, 0, 0, 17, "l"
        call21  "select missing drive", 0E00h, 0, 0, 16
        call21  "drive", 1900h, 0, 0, 0, "l"
        call21  "31 February", 2B00h, 0, 1994, 021Fh, "l"
        call21  "1979", 2B00h, 0, 1979, 0101h, "l"
        call21  "25 o'clock", 2D00h, 0, 1900h, 0, "l"
        call21  "switch character", 3700h, 0, 0, 0, "ld"
        call21  "break checking", 3300h, 0, 0, 0, "d"
        call21  "verify", 5400h, 0, 0, 0, "l"
        call21  "country", 3800h, 0, 0, buffer, "b", 18
        call21  "code page", 6601h, 0, 0, 0, "bd"
        mov     di, buffer
        call21  "country information", 6501h, -1, 41, -1, "c", 9
        call21  "capitalise", 6520h, 0, 0, 81h, "d"
        call21  "unknown function", 7FFFh, 0, 0, 0, "l"
        call21  "empty function", 18FFh, 0, 0, 0, "l"

        mov     ah, 40h
        mov     bx, 1
        mov     dx, output
        mov     cx, [outputEnd]
        sub     cx, dx
        int     21h
        mov     ax, 4C00h
        int     21h

criticalError:
        mov     al, 3
        iret

; Prints the line that the data after the call describes, and returns past that data. Keeps SI and DI.
report: push    cs
        pop     es
        mov     [values], ax
        mov     [values + 2], bx
        mov     [values + 4], cx
        mov     [values + 6], dx
        sbb     bp, bp
        mov     [keptSi], si
        pop     si
        lodsw
        mov     cx, ax
        lodsw
        push    ax
.title: lodsb
        or      al, al
        jz      .status
        call    putCharacter
        jmp     .title
.status:
        or      bp, bp
        jz      .field
        mov     al, "!"
        call    putCharacter
        mov     ax, [values]
        call    putWord
        xor     cx, cx
.field: lodsb
        or      al, al
        jz      .bytes
        or      bp, bp
        jnz     .field
        mov     bl, al
        mov     ax, [keptSi]
        sub     ax, [oldSi]
        cmp     bl, "s"
        je      .show
        mov     al, [values]
        mov     ah, 0
        cmp     bl, "l"
        je      .show
        sub     bl, "a"
        mov     bh, 0
        shl     bx, 1
        mov     ax, [values + bx]
.show:  call    putWord
        jmp     .field
.bytes: pop     bx
        jcxz    .end
        mov     al, " "
        call    putCharacter
.byte:  mov     al, [bx]
        inc     bx
        call    putByte
        loop    .byte
.end:   mov     al, 10
        call    putCharacter
        push    si
        mov     si, [keptSi]
        ret

putWord:
        push    ax
        mov     al, " "
        call    putCharacter
        pop     ax
        push    ax
        mov     al, ah
        call    putByte
        pop     ax
putByte:
        push    ax
        times 4 shr al, 1
        call    putDigit
        pop     ax
putDigit:
        and     al, 0Fh
        cmp     al, 10
        sbb     al, 69h
        das
putCharacter:
        push    di
        mov     di, [outputEnd]
        stosb
        mov     [outputEnd], di
        pop     di
        ret

        section .data
outputEnd:
        dw      output

        section .bss
values: resw    4
oldSi:  resw    1
keptSi: resw    1
fcb:    resb    40
buffer: resb    1024
output: resb    16384
        resb    512
stackTop:
