; MOUSE.COM: switches on the driver in ROM. Nothing stays resident.
        cpu     8086
        org     100h

        call    0F500h:0
        mov     ax, 4C00h
        int     21h
