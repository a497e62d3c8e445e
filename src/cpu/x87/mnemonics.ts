export interface FpuInstruction {
  readonly mnemonic: string;
  /** The operands of a register form in NASM's syntax; empty for a memory form. */
  readonly registers: string;
  /** NASM's keyword for the size of the memory operand; empty for a register form or a saved state. */
  readonly size: string;
}

/** A row for each of D8 to DF and an entry for each reg field. A dash is reserved. */
const MEMORY_FORMS = [
  "fadd dword|fmul dword|fcom dword|fcomp dword|fsub dword|fsubr dword|fdiv dword|fdivr dword",
  "fld dword|-|fst dword|fstp dword|fldenv|fldcw word|fnstenv|fnstcw word",
  "fiadd dword|fimul dword|ficom dword|ficomp dword|fisub dword|fisubr dword|fidiv dword|fidivr dword",
  "fild dword|-|fist dword|fistp dword|-|fld tword|-|fstp tword",
  "fadd qword|fmul qword|fcom qword|fcomp qword|fsub qword|fsubr qword|fdiv qword|fdivr qword",
  "fld qword|-|fst qword|fstp qword|frstor|-|fnsave|fnstsw word",
  "fiadd word|fimul word|ficom word|ficomp word|fisub word|fisubr word|fidiv word|fidivr word",
  "fild word|-|fist word|fistp word|fbld tword|fild qword|fbstp tword|fistp qword",
];

/** The same for register forms, with # for the r/m field. Intel's undocumented aliases have the name of their twin. */
const REGISTER_FORMS = [
  "fadd st0,#|fmul st0,#|fcom #|fcomp #|fsub st0,#|fsubr st0,#|fdiv st0,#|fdivr st0,#",
  "fld #|fxch #|-|fstp #|-|-|-|-",
  "-|-|-|-|-|-|-|-",
  "-|-|-|-|-|-|-|-",
  "fadd #,st0|fmul #,st0|fcom #|fcomp #|fsubr #,st0|fsub #,st0|fdivr #,st0|fdiv #,st0",
  "ffree #|fxch #|fst #|fstp #|fucom #|fucomp #|-|-",
  "faddp #,st0|fmulp #,st0|fcomp #|-|fsubrp #,st0|fsubp #,st0|fdivrp #,st0|fdivp #,st0",
  "ffreep #|fxch #|fstp #|fstp #|-|-|-|-",
];

/** Groups in which the r/m field chooses the instruction, by their first encoding. */
const GROUPS: Readonly<Record<number, string>> = {
  0xd9d0: "fnop",
  0xd9e0: "fchs|fabs|-|-|ftst|fxam",
  0xd9e8: "fld1|fldl2t|fldl2e|fldpi|fldlg2|fldln2|fldz",
  0xd9f0: "f2xm1|fyl2x|fptan|fpatan|fxtract|fprem1|fdecstp|fincstp",
  0xd9f8: "fprem|fyl2xp1|fsqrt|fsincos|frndint|fscale|fsin|fcos",
  0xdae8: "-|fucompp",
  0xdbe0: "fneni|fndisi|fnclex|fninit|fsetpm",
  0xded8: "-|fcompp",
  0xdfe0: "fnstsw ax",
};

/** Names the 387 instruction that an opcode from D8 to DF and its ModR/M byte encode, unless the pair is reserved. */
export function describeFpuInstruction(opcode: number, modrm: number): FpuInstruction | undefined {
  const inMemory = modrm < 0xc0;
  const group: string | undefined = GROUPS[(opcode << 8) | (modrm & 0xf8)];
  const row = group ?? (inMemory ? MEMORY_FORMS : REGISTER_FORMS)[opcode & 7];
  const entry = row.split("|").at(group ? modrm & 7 : (modrm >> 3) & 7) ?? "-";
  if (entry === "-") return undefined;
  const [mnemonic, rest = ""] = entry.replace("#", `st${modrm & 7}`).split(" ");
  return inMemory ? { mnemonic, registers: "", size: rest } : { mnemonic, registers: rest, size: "" };
}
