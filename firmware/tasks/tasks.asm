; Where guest code returns to when a host task has called it.
        cpu     8086
%include "trap.inc"
IMAGE_SEGMENT equ 0F000h
        org     0F00h

resume: trap    "task.resume"
