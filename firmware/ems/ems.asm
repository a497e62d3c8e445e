; The expanded memory manager's entry points. Programs look for its name in the segment that INT 67h points to.
        cpu     8086
%include "trap.inc"
IMAGE_SEGMENT equ 0F600h
        org     0

        dd      -1
        dw      0C000h
        dw      request, request
        db      "EMMXXXX0"

request:
        retf

service:
        trap    "ems.service"
        iret

; Where the procedure that function 56h calls returns to.
callReturn:
        trap    "ems.return"
        iret
