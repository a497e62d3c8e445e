; The extended memory manager's entry points.
        cpu     8086
%include "trap.inc"
IMAGE_SEGMENT equ 0F680h
        org     0

; The specification has a driver begin with a short jump and three NOPs.
control:
        jmp     short .serve
        nop
        nop
        nop
.serve: trap    "xms.control"
        retf

; INT 2Fh
multiplex:
        trap    "xms.multiplex"
        iret

; INT 15h
system: trap    "xms.system"
        iret
