import { Generation } from "./models.js";

// prettier-ignore
export type Operation =
  | "add" | "or" | "adc" | "sbb" | "and" | "sub" | "xor" | "cmp" | "test" | "inc" | "dec" | "not" | "neg"
  | "mul" | "imul" | "imulTruncated" | "div" | "idiv" | "daa" | "das" | "aaa" | "aas" | "aam" | "aad"
  | "rol" | "ror" | "rcl" | "rcr" | "shl" | "shr" | "sar" | "setmo" | "shld" | "shrd"
  | "bt" | "bts" | "btr" | "btc" | "bsf" | "bsr" | "set"
  | "mov" | "movzx" | "movsx" | "xchg" | "lea" | "loadFar" | "xlat" | "cbw" | "cwd" | "salc" | "nop"
  | "push" | "pop" | "pusha" | "popa" | "pushf" | "popf" | "enter" | "leave"
  | "lahf" | "sahf" | "clc" | "stc" | "cmc" | "cld" | "std" | "cli" | "sti"
  | "j" | "jcxz" | "loop" | "loope" | "loopne" | "jmp" | "jmpIndirect" | "jmpFar" | "call" | "callIndirect" | "callFar"
  | "ret" | "retf" | "int" | "int1" | "int3" | "into" | "iret" | "bound"
  | "movs" | "cmps" | "stos" | "lods" | "scas" | "ins" | "outs" | "in" | "out"
  | "hlt" | "wait" | "esc" | "trap" | "invalid" | "overlong" | "protectedOnly"
  | "sgdt" | "sidt" | "lgdt" | "lidt" | "smsw" | "lmsw" | "clts" | "movSystem";

/**
 * How an operand is encoded, in the notation of Intel's opcode map. The capital says where it is:
 * E in ModR/M's r/m field, M likewise but only memory, R likewise but always a register; G, S, C, D and T in the reg
 * field (general, segment, control, debug, test); Z in the opcode; I immediate; J a distance; O a bare offset; A a far
 * address. The small letter is the size: byte, word, dword, v the operand size, s a sign-extended byte, x a word in
 * memory but v in a register. A lone b or v gives the size of a string instruction, and Il is ENTER's level.
 */
// prettier-ignore
export type OperandForm =
  | "Eb" | "Ew" | "Ev" | "Ex" | "M" | "Rd" | "Gb" | "Gv" | "Sw" | "Cd" | "Dd" | "Td" | "Zb" | "Zv"
  | "Ib" | "Iw" | "Iv" | "Is" | "Il" | "Jb" | "Jv" | "Ob" | "Ov" | "Ap" | "Xb"
  | "AL" | "CL" | "DX" | "eAX" | "ES" | "CS" | "SS" | "DS" | "FS" | "GS" | "1" | "b" | "v";

export interface Form {
  readonly operation: Operation;
  readonly operands: readonly OperandForm[];
  readonly hasModrm: boolean;
  /** Whether it works on bytes, whatever the operand size. */
  readonly isByte: boolean;
}

/** "operation operands", or eight of them for a group, in which ModR/M's reg field chooses. */
type Entry = string | readonly string[];
/** Each row lists consecutive opcodes from its key on. Those after 0Fh count from 100h. */
type Rows = Readonly<Record<number, readonly Entry[]>>;

export const TWO_BYTE_OPCODES = 0x100;

const ARITHMETIC = ["add", "or", "adc", "sbb", "and", "sub", "xor", "cmp"];
const SHIFTS = ["rol", "ror", "rcl", "rcr", "shl", "shr", "shl", "sar"];
const SHIFTS_8086 = SHIFTS.with(6, "setmo");

const times = (count: number, entry: Entry): Entry[] => new Array<Entry>(count).fill(entry);
const group = (operations: string[], operands: string): string[] => operations.map((name) => `${name} ${operands}`);
const shifts = (names: string[]): Entry[] => ["Eb,1", "Ev,1", "Eb,CL", "Ev,CL"].map((forms) => group(names, forms));
const arithmetic = (name: string): string[] =>
  ["Eb,Gb", "Ev,Gv", "Gb,Eb", "Gv,Ev", "AL,Ib", "eAX,Iv"].map((operands) => `${name} ${operands}`);
const unary = (size: string): string[] => [
  ...group(["test", "test"], `E${size},I${size}`),
  ...group(["not", "neg", "mul", "imul", "div", "idiv"], `E${size}`),
];
const firstOnly = (name: string, operands: string): string[] =>
  group([name, ...new Array(7).fill("invalid")], operands);
const GROUP_FF = ["inc Ev", "dec Ev", "callIndirect Ev", "callFar M", "jmpIndirect Ev", "jmpFar M", "push Ev"];

// prettier-ignore
const COMMON: Rows = {
  0x00: [...arithmetic("add"), "push ES", "pop ES", ...arithmetic("or"), "push CS"],
  0x10: [...arithmetic("adc"), "push SS", "pop SS", ...arithmetic("sbb"), "push DS", "pop DS"],
  0x20: [...arithmetic("and"), "", "daa", ...arithmetic("sub"), "", "das"],
  0x30: [...arithmetic("xor"), "", "aaa", ...arithmetic("cmp"), "", "aas"],
  0x40: [...times(8, "inc Zv"), ...times(8, "dec Zv"), ...times(8, "push Zv"), ...times(8, "pop Zv")],
  0x70: times(16, "j Jb"),
  0x80: ["Eb,Ib", "Ev,Iv", "Eb,Ib", "Ev,Is"].map((operands) => group(ARITHMETIC, operands)),
  0x84: ["test Eb,Gb", "test Ev,Gv", "xchg Eb,Gb", "xchg Ev,Gv", "mov Eb,Gb", "mov Ev,Gv", "mov Gb,Eb", "mov Gv,Ev"],
  0x8c: ["mov Ex,Sw", "lea Gv,M", "mov Sw,Ew", ["pop Ev"], "nop", ...times(7, "xchg eAX,Zv")],
  0x98: ["cbw", "cwd", "callFar Ap", "wait", "pushf", "popf", "sahf", "lahf"],
  0xa0: ["mov AL,Ob", "mov eAX,Ov", "mov Ob,AL", "mov Ov,eAX", "movs b", "movs v", "cmps b", "cmps v"],
  0xa8: ["test AL,Ib", "test eAX,Iv", "stos b", "stos v", "lods b", "lods v", "scas b", "scas v"],
  0xb0: [...times(8, "mov Zb,Ib"), ...times(8, "mov Zv,Iv")],
  0xc2: ["ret Iw", "ret", "loadFar Gv,M,ES", "loadFar Gv,M,DS", firstOnly("mov", "Eb,Ib"), firstOnly("mov", "Ev,Iv")],
  0xca: ["retf Iw", "retf", "int3", "int Ib", "into", "iret"],
  0xd0: [...shifts(SHIFTS), "aam Ib", "aad Ib", "salc", "xlat AL,Xb", ...times(8, "esc Ev")],
  0xe0: ["loopne Jb", "loope Jb", "loop Jb", "jcxz Jb", "in AL,Ib", "in eAX,Ib", "out Ib,AL", "out Ib,eAX"],
  0xe8: ["call Jv", "jmp Jv", "jmpFar Ap", "jmp Jb", "in AL,DX", "in eAX,DX", "out DX,AL", "out DX,eAX"],
  0xf4: ["hlt", "cmc", unary("b"), unary("v"), "clc", "stc", "cli", "sti", "cld", "std"],
  0xfe: [["inc Eb", "dec Eb"], GROUP_FF],
};

/** The 8086 has no invalid opcodes: it ignores the bits that would tell them from their neighbours. */
const ONLY_8086: Rows = {
  0x0f: ["pop CS"],
  0x60: times(16, "j Jb"),
  0x8f: ["pop Ev"],
  0xc0: ["ret Iw", "ret"],
  0xc6: ["mov Eb,Ib", "mov Ev,Iv", "retf Iw", "retf"],
  0xd0: shifts(SHIFTS_8086),
  0xfe: [
    ["inc Eb", "dec Eb", ...GROUP_FF.slice(2), "push Ev"],
    [...GROUP_FF, "push Ev"],
  ],
};

const SINCE_186: Rows = {
  0x60: ["pusha", "popa", "bound Gv,M"],
  0x68: ["push Iv", "imulTruncated Gv,Ev,Iv", "push Is", "imulTruncated Gv,Ev,Is"],
  0x6c: ["ins b", "ins v", "outs b", "outs v"],
  0xc0: [group(SHIFTS, "Eb,Ib"), group(SHIFTS, "Ev,Ib")],
  0xc8: ["enter Iw,Il", "leave"],
};

const SINCE_286: Rows = {
  0x63: ["protectedOnly Ew"],
  0x100: ["protectedOnly Ew", ["sgdt M", "sidt M", "lgdt M", "lidt M", "smsw Ex", "", "lmsw Ew"]],
  0x102: ["protectedOnly Ew", "protectedOnly Ew", "", "", "clts"],
};

// prettier-ignore
const SINCE_386: Rows = {
  0xf1: ["int1"],
  0x120: ["movSystem Rd,Cd", "movSystem Rd,Dd", "movSystem Cd,Rd", "movSystem Dd,Rd"],
  0x124: ["movSystem Rd,Td", "", "movSystem Td,Rd"],
  0x180: [...times(16, "j Jv"), ...times(16, "set Eb")],
  0x1a0: ["push FS", "pop FS", "", "bt Ev,Gv", "shld Ev,Gv,Ib", "shld Ev,Gv,CL"],
  0x1a8: ["push GS", "pop GS", "", "bts Ev,Gv", "shrd Ev,Gv,Ib", "shrd Ev,Gv,CL", "", "imulTruncated Gv,Ev"],
  0x1b2: ["loadFar Gv,M,SS", "btr Ev,Gv", "loadFar Gv,M,FS", "loadFar Gv,M,GS", "movzx Gv,Eb", "movzx Gv,Ew"],
  0x1ba: [["", "", "", "", ...group(["bt", "bts", "btr", "btc"], "Ev,Ib")], "btc Ev,Gv", "bsf Gv,Ev", "bsr Gv,Ev"],
  0x1be: ["movsx Gv,Eb", "movsx Gv,Ew"],
};

const BYTE_FORMS: readonly string[] = ["Eb", "Gb", "Zb", "Ob", "AL", "b"];

function parseForm(text: string, inGroup: boolean): Form {
  const [name, list] = text.split(" ");
  const operands = (list ? list.split(",") : []) as OperandForm[];
  return {
    operation: (name || "invalid") as Operation,
    operands,
    hasModrm: inGroup || operands.some((operand) => /^(E[bwvx]|M|Rd)$/.test(operand)),
    isByte: BYTE_FORMS.includes(operands[0]) || operands[1] === "AL",
  };
}

/** The instruction set of one model. Entries are parsed when first met, since a short run meets few. */
export class OpcodeTable {
  private static readonly tables: OpcodeTable[] = [];

  /** A table never changes, so all machines share it. */
  static of(generation: Generation): OpcodeTable {
    return (OpcodeTable.tables[generation] ??= new OpcodeTable(generation));
  }

  private readonly entries = new Array<Entry>(2 * TWO_BYTE_OPCODES).fill("");
  private readonly parsed = new Array<readonly Form[] | undefined>(2 * TWO_BYTE_OPCODES).fill(undefined);

  constructor(generation: Generation) {
    const additions =
      generation === Generation.I8086 ? [ONLY_8086] : [SINCE_186, SINCE_286, SINCE_386].slice(0, generation);
    for (const rows of [COMMON, ...additions]) {
      for (const first in rows) this.entries.splice(Number(first), rows[first].length, ...rows[first]);
    }
  }

  /** One form, or eight if ModR/M's reg field chooses. */
  formsOf(opcode: number): readonly Form[] {
    return this.parsed[opcode] ?? this.parse(opcode);
  }

  private parse(opcode: number): readonly Form[] {
    const entry = this.entries[opcode];
    return (this.parsed[opcode] =
      typeof entry === "string"
        ? [parseForm(entry, false)]
        : Array.from({ length: 8 }, (_, reg) => parseForm(entry[reg] ?? "", true)));
  }
}
