; x87 arithmetic, comparisons and conversions: counts iterations over the Mandelbrot set, at 53 bits.
        cpu     286
        org     100h
        fninit
        fldcw   [control]
        xor     bp, bp
        mov     word [row], -300
line:   mov     word [column], -560
point:  fild    word [column]
        fmul    qword [step]
        fstp    qword [real]
        fild    word [row]
        fmul    qword [step]
        fstp    qword [imaginary]
        fldz
        fldz                            ; x y
        mov     cx, 60
again:  fld     st1
        fmul    st0, st0                ; yy x y
        fld     st1
        fmul    st0, st0                ; xx yy x y
        fld     st1
        fadd    st0, st1
        fcomp   dword [limit]
        fnstsw  ax
        fsubrp  st1, st0
        fadd    qword [real]            ; x' x y
        fxch    st2
        fmulp   st1, st0
        fadd    st0, st0
        fadd    qword [imaginary]
        fxch                            ; x' y'
        sahf
        ja      escaped
        loop    again
escaped:
        fmulp   st1, st0
        fabs
        fsqrt
        fistp   word [size]
        add     bp, [size]
        add     bp, cx
        inc     word [column]
        cmp     word [column], 240
        jl      point
        rol     bp, 1
        inc     word [row]
        cmp     word [row], 300
        jl      line
        mov     ax, bp
%include "report.inc"
control:        dw 027Fh
limit:          dd 4.0
step:           dq 0.00390625
; The variables lie a page away from the code.
        absolute 4000h
row:            resw 1
column:         resw 1
size:           resw 2
real:           resq 1
imaginary:      resq 1
