import { Operand, Register, registerOperand, Segment, sizeOf, type Size } from "../../instruction.js";
import type { CachedInstruction } from "../../interpreter/cached-instruction.js";
import type { Builder } from "../builder.js";
import * as w from "../wasm/code.js";
import type { Code } from "../wasm/code.js";
import { loadSegment, locateMemory, plainAddress, Use, type Location } from "./memory.js";

export const SP = Operand.Word + Register.SP;

/** A register at the instruction's address size. */
export function pointerRegister(i: CachedInstruction, register: Register): Operand {
  return registerOperand(register, i.addressMask === 0xffff ? 2 : 4);
}

function patchedField({ address }: CachedInstruction, start: number, end: number): Code {
  return w.signed(w.load(end - start, address + start), end - start);
}

function immediateOf(b: Builder, i: CachedInstruction): Code {
  if (!i.isPatched || i.immediateStart === i.length) return b.immediate;
  return w.cut(patchedField(i, i.immediateStart, i.length), i.size);
}

/** The offset of the memory operand, with `extra` added. */
export function offsetOf(b: Builder, i: CachedInstruction, extra: Code = 0): Code {
  const isPatched = i.isPatched && i.displacementStart < i.immediateStart;
  const displacement = w.add(
    isPatched ? patchedField(i, i.displacementStart, i.immediateStart) : i.displacement,
    extra,
  );
  const base = i.base === Register.None ? 0 : b.register(pointerRegister(i, i.base));
  const index = i.index === Register.None ? 0 : w.shl(b.register(pointerRegister(i, i.index)), i.scale);
  if (displacement === 0 && index === 0) return b.keep(base);
  return b.keep(w.and(w.add(w.add(base, index), displacement), i.addressMask));
}

export function locate(b: Builder, i: CachedInstruction, operand: Operand, use: Use): Location {
  if (operand < Operand.Segment) {
    return { read: () => b.register(operand), write: (value) => b.setRegister(operand, value) };
  }
  if (operand >= Operand.Memory8) return locateMemory(b, i.segment, offsetOf(b, i), sizeOf(operand), use);
  const segment: Segment = operand - Operand.Segment;
  return { read: () => b.selector(segment), write: (value) => loadSegment(b, segment, value) };
}

/** The value holds only until a register or memory changes. */
export function read(b: Builder, i: CachedInstruction, operand: Operand): Code {
  if (operand < Operand.Segment) return b.register(operand);
  return operand === Operand.Immediate ? immediateOf(b, i) : locate(b, i, operand, Use.Read).read();
}

/** The offset and segment of a far pointer in memory. */
export function readFarPointer(b: Builder, i: CachedInstruction): [offset: Code, selector: Code] {
  const offset = offsetOf(b, i);
  // A pointer that would wrap, even in a segment large enough for it not to, is left to the interpreter.
  if (i.addressMask === 0xffff) b.giveUpIf(typeof offset === "number" ? +(offset > 0xfffa) : w.below(0xfffa, offset));
  const address = plainAddress(b, i.segment, offset, i.size + 2, Use.Read);
  return [b.keep(w.load(i.size, 0, address)), b.keep(w.load(2, i.size, address))];
}

/** The address of several values on the stack. SP wraps between them even in a large segment. */
function stackAddress(b: Builder, top: Code, count: number, size: Size, use: Use): Code {
  if (count > 1) b.giveUpIf(w.below(0x1_0000 - count * size, top));
  return plainAddress(b, Segment.SS, top, count * size, use);
}

/** Pushes the values in order. They are computed one by one, before SP changes. */
export function push(b: Builder, size: Size, values: readonly Code[]): void {
  const length = size * values.length;
  const top = b.keep(w.cut(w.sub(b.register(SP), length), 2));
  const address = stackAddress(b, top, values.length, size, Use.Write);
  values.forEach((value, index) => b.emit(w.store(size, length - size * (index + 1), address, value)));
  b.setRegister(SP, top);
}

/** Reads values from the top of the stack, or from another offset in its segment. */
export function peek(b: Builder, size: Size, count: number, top = b.register(SP)): Code[] {
  const address = stackAddress(b, top, count, size, Use.Read);
  return Array.from({ length: count }, (_, index) => b.keep(w.load(size, size * index, address)));
}

export function drop(b: Builder, byteCount: Code): void {
  b.setRegister(SP, w.add(b.register(SP), byteCount));
}
