import type { Operation } from "./opcodes.js";

/** In bytes. */
export type Size = 1 | 2 | 4;

export const enum Register {
  AX,
  CX,
  DX,
  BX,
  SP,
  BP,
  SI,
  DI,
  /** Always zero; stands in for a missing base or index. */
  None,
}

export const enum Segment {
  ES,
  CS,
  SS,
  DS,
  FS,
  GS,
}

/** Where a value is. The first four and the last three start a range, to which a register's number is added. */
export const enum Operand {
  Byte = 0,
  Word = 8,
  Dword = 16,
  Segment = 24,
  Memory8 = 32,
  Memory16,
  Memory32,
  Immediate,
  None,
  Control = 40,
  Debug = 48,
  Test = 56,

  AL = Byte + Register.AX,
  CL = Byte + Register.CX,
  AH = Byte + 4,
  DX = Word + Register.DX,
}

export const enum Repeat {
  None,
  WhileNotEqual,
  WhileEqual,
}

/** In the order of the opcodes. Each is followed by its negation. */
export const enum Condition {
  Overflow = 0,
  Below = 2,
  Equal = 4,
  NotEqual = 5,
  BelowOrEqual = 6,
  Sign = 8,
  Parity = 10,
  Less = 12,
  LessOrEqual = 14,
}

/** The most bytes that any model takes as one instruction. */
export const LONGEST_INSTRUCTION = 15;

/** A decoded instruction. It does not depend on where it lies: the target of a jump is kept as a distance. */
export class Instruction {
  operation: Operation = "invalid";
  length = 0;
  size: Size = 2;
  destination: Operand = Operand.None;
  source: Operand = Operand.None;
  /** The factor of a three-operand IMUL, or the count of a double shift. */
  third: Operand = Operand.None;
  /** Cut to the operand's size, except that the distance of a jump is signed. */
  immediate = 0;
  /**
   * What else tells instructions of one operation apart: a condition, the segment of a far address, the nesting level
   * of ENTER, or the opcode and ModR/M byte of a coprocessor instruction.
   */
  detail = 0;
  repeat: Repeat = Repeat.None;

  segment: Segment = Segment.DS;
  base: Register = Register.None;
  index: Register = Register.None;
  /** The index is shifted left by this. */
  scale = 0;
  displacement = 0;
  /** FFFFh, or all ones with 32-bit addressing. */
  addressMask = 0xffff;

  /** Where in the instruction these fields begin. The displacement ends where the immediate begins. */
  displacementStart = 0;
  immediateStart = 0;
}

export function registerOperand(register: number, size: Size): Operand {
  return (size >> 1) * 8 + register;
}

export function memoryOperand(size: Size): Operand {
  return Operand.Memory8 + (size >> 1);
}

export function isMemory(operand: Operand): boolean {
  return operand >= Operand.Memory8 && operand <= Operand.Memory32;
}

/** Of a general register or memory operand. */
export function sizeOf(operand: Operand): Size {
  return (1 << (operand < Operand.Segment ? operand >> 3 : operand - Operand.Memory8)) as Size;
}

/** The register that holds the upper half of a product or dividend. */
export function upperHalf(size: Size): Operand {
  return size === 1 ? Operand.AH : registerOperand(Register.DX, size);
}

/** All ones in the low `size` bytes, as a signed 32-bit number. */
export function maskOf(size: Size): number {
  return (-1 >>> (32 - 8 * size)) | 0;
}

export function signExtend(value: number, size: Size): number {
  const unused = 32 - 8 * size;
  return (value << unused) >> unused;
}
