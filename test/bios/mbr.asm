; A master boot record that starts the first partition.
; output: mbr.bin
        cpu     8086
        org     600h

BOOT_SECTOR equ 7C00h
PARTITION equ   600h + 1BEh

        xor     ax, ax
        mov     ds, ax
        mov     es, ax
        cld
        mov     si, BOOT_SECTOR
        mov     di, $$
        mov     cx, 256
        rep movsw
        jmp     0:moved
moved:  mov     si, PARTITION
        mov     dh, [si + 1]
        mov     cx, [si + 2]
        mov     bx, BOOT_SECTOR
        mov     ax, 0201h
        int     13h
        jc      .fail
        jmp     bx
.fail:  int     18h
