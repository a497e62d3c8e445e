; Greets, and names the version of DOS that it finds.
        org     100h

        mov     ah, 30h                 ; get version: AL.AH
        int     21h
        add     [major], al
        mov     al, ah
        aam
        xchg    al, ah
        add     [minor], ax

        mov     dx, greeting
        mov     ah, 09h                 ; print string
        int     21h
        mov     ax, 4C00h               ; exit with status 0
        int     21h

greeting db     "Hello from real mode! This is DOS "
major   db      "0."
minor   db      "00.", 13, 10, "$"
