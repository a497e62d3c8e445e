import { hex } from "../base/numbers.js";
import type { CpuModel } from "./cpu.js";
import { Decoder, DECODER_REACH } from "./decoder.js";
import { Instruction, isMemory, maskOf, Operand, Register, Repeat, sizeOf } from "./instruction.js";
import { MODELS } from "./models.js";
import type { Operation } from "./opcodes.js";
import { BYTE_NAMES, SEGMENT_NAMES, WORD_NAMES } from "./register-file.js";
import { describeFpuInstruction } from "./x87/mnemonics.js";

export interface Disassembly {
  /** In NASM's syntax. */
  readonly text: string;
  readonly length: number;
}

const CONDITIONS = ["o", "no", "b", "ae", "e", "ne", "be", "a", "s", "ns", "p", "np", "l", "ge", "le", "g"];
const SIZE_NAMES = { 1: "byte", 2: "word", 4: "dword" };
const STRING_SUFFIXES = { 1: "b", 2: "w", 4: "d" };
const STRING_OPERATIONS = ["movs", "cmps", "stos", "lods", "scas", "ins", "outs"];
const RELATIVE_JUMPS = ["j", "jcxz", "loop", "loope", "loopne", "jmp", "call"];
/** Their memory operand is an address, or a structure with a size of its own. */
const UNSIZED = ["lea", "loadFar", "bound", "jmpFar", "callFar", "sgdt", "sidt", "lgdt", "lidt", "esc"];

const MNEMONICS: Partial<Record<Operation, string>> = {
  imulTruncated: "imul",
  jmpIndirect: "jmp",
  jmpFar: "jmp",
  callIndirect: "call",
  callFar: "call",
  movSystem: "mov",
  xlat: "xlatb",
};

const WIDE_MNEMONICS: Partial<Record<Operation, string>> = {
  cbw: "cwde",
  cwd: "cdq",
  pusha: "pushad",
  popa: "popad",
  pushf: "pushfd",
  popf: "popfd",
  iret: "iretd",
};

/** Reads instructions as one model does, from the table that the CPU runs by. */
export class Disassembler {
  private readonly decoder: Decoder;

  constructor(model: CpuModel) {
    this.decoder = new Decoder(MODELS[model]);
  }

  /** Describes the instruction that `bytes` start with, taking it to lie at offset `ip`. */
  disassemble(bytes: Uint8Array, ip: number, inRom = false): Disassembly {
    const padded = new Uint8Array(DECODER_REACH);
    padded.set(bytes.subarray(0, DECODER_REACH));
    const instruction = new Instruction();
    this.decoder.decode(instruction, padded, 0, inRom);
    const { length, operation } = instruction;
    const isUnknown = operation === "invalid" || operation === "overlong" || operation === "protectedOnly";
    const body = isUnknown || length > bytes.length ? undefined : this.describe(instruction, ip + length);
    if (body !== undefined) return { text: [...this.prefixes(instruction), body].join(" "), length };
    const data = [...bytes.subarray(0, length)];
    return { text: `db ${data.map(number).join(",")}`, length: data.length };
  }

  private *prefixes(i: Instruction): Generator<string> {
    const { locked, segmentOverride } = this.decoder;
    if (locked) yield "lock";
    if (i.repeat === Repeat.WhileNotEqual) yield "repne";
    if (i.repeat === Repeat.WhileEqual) yield i.operation === "cmps" || i.operation === "scas" ? "repe" : "rep";
    if (i.operation !== "xlat" && (isMemory(i.destination) || isMemory(i.source))) return;
    if (segmentOverride !== -1) yield SEGMENT_NAMES[segmentOverride];
    if (i.addressMask !== 0xffff) yield "a32";
    const showsSize = i.operation in WIDE_MNEMONICS || STRING_OPERATIONS.includes(i.operation);
    if (i.size === 4 && !showsSize && ![i.destination, i.source].some(isDwordRegister)) yield "o32";
  }

  private describe(i: Instruction, nextIp: number): string | undefined {
    if (i.operation === "esc") return this.describeCoprocessor(i);
    return `${mnemonicOf(i)} ${this.operands(i, nextIp).join(",")}`.trimEnd();
  }

  private describeCoprocessor(i: Instruction): string | undefined {
    const known = describeFpuInstruction(i.detail >> 8, i.detail & 0xff);
    if (!known) return undefined;
    const operands = isMemory(i.destination) ? [known.size, this.address(i)] : [known.registers];
    return [known.mnemonic, ...operands].filter(Boolean).join(" ");
  }

  private operands(i: Instruction, nextIp: number): string[] {
    const { operation, destination, source, third } = i;
    if (RELATIVE_JUMPS.includes(operation)) return [number((nextIp + i.immediate) & maskOf(i.size))];
    switch (operation) {
      case "xlat":
        return [];
      case "enter":
        return [number(i.immediate), number(i.detail)];
      case "jmpFar":
      case "callFar":
        if (!isMemory(destination)) return [`${number(i.detail)}:${number(i.immediate)}`];
        return [`${i.size === 4 ? "dword " : ""}far ${this.address(i)}`];
      default:
        return [destination, source, operation === "loadFar" ? Operand.None : third]
          .filter((operand) => operand !== Operand.None)
          .map((operand) => this.operand(i, operand));
    }
  }

  private operand(i: Instruction, operand: Operand): string {
    const register = operand & 7;
    if (operand === Operand.Immediate) return number(i.immediate);
    if (isMemory(operand)) {
      return UNSIZED.includes(i.operation) ? this.address(i) : `${SIZE_NAMES[sizeOf(operand)]} ${this.address(i)}`;
    }
    if (operand < Operand.Word) return BYTE_NAMES[register];
    if (operand < Operand.Segment) return (isDwordRegister(operand) ? "e" : "") + WORD_NAMES[register];
    if (operand < Operand.Control) return SEGMENT_NAMES[register];
    return ["cr", "dr", "tr"][(operand - Operand.Control) >> 3] + register;
  }

  private address({ base, index, scale, displacement, addressMask }: Instruction): string {
    const { segmentOverride } = this.decoder;
    const wide = addressMask !== 0xffff;
    const name = (register: Register): string => (wide ? "e" : "") + WORD_NAMES[register];
    const terms = base === Register.None ? [] : [name(base)];
    if (index !== Register.None) terms.push(scale > 0 ? `${name(index)}*${1 << scale}` : name(index));
    const segment = segmentOverride === -1 ? "" : `${SEGMENT_NAMES[segmentOverride]}:`;
    if (terms.length === 0) return `[${wide ? "dword " : ""}${segment}${number(displacement & addressMask)}]`;
    const offset = displacement === 0 ? "" : (displacement < 0 ? "-" : "+") + number(Math.abs(displacement));
    return `[${segment}${terms.join("+")}${offset}]`;
  }
}

function mnemonicOf({ operation, size, detail, third }: Instruction): string {
  if (operation === "j" || operation === "set") return operation + CONDITIONS[detail];
  if (operation === "loadFar") return `l${SEGMENT_NAMES[third - Operand.Segment]}`;
  if (STRING_OPERATIONS.includes(operation)) return operation + STRING_SUFFIXES[size];
  return (size === 4 ? WIDE_MNEMONICS[operation] : undefined) ?? MNEMONICS[operation] ?? operation;
}

function isDwordRegister(operand: Operand): boolean {
  return operand >= Operand.Dword && operand < Operand.Segment;
}

function number(value: number): string {
  return value >>> 0 < 10 ? String(value) : `0x${hex(value >>> 0, 1)}`;
}
