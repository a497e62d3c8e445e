; Hands control to the host handler of the given name. The two opcode bytes are an undefined form of FE, which the
; CPU takes as a trap only in ROM. Snapshots carry their ROM, so a trap's name and meaning never change.
%macro trap 1
%strlen %%length %1
        db      0FEh, 38h, %%length, %1
%endmacro
