; RENAME FROM TO: moves a file or directory within a drive with one DOS call. Exit code 1 if DOS refuses.
        org 100h

        mov si, 82h             ; past the blank that opens the command tail
        mov dx, si
        call end_word
        mov di, si
        call end_word
        mov ah, 56h
        int 21h
        mov ax, 4C00h
        adc al, 0
        int 21h

end_word:
        lodsb
        cmp al, ' '
        ja end_word
        mov byte [si - 1], 0
        ret
