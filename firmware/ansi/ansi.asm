; The ANSI driver's entry points.
        cpu     8086
%include "trap.inc"
IMAGE_SEGMENT equ 0F6C0h
        org     0

; INT 29h
output: trap    "ansi.output"
        iret

; INT 2Fh
multiplex:
        trap    "ansi.multiplex"
        iret
