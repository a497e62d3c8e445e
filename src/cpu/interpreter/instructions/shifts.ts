import type { Core } from "../../core.js";
import { carriesFor, carryOf, setCarryAndOverflow, setResult } from "../../flags.js";
import { signExtend, type Instruction, type Size } from "../../instruction.js";
import type { Handlers } from "../handler.js";

/** Sets the flags and returns the result. The count is not zero. */
type Shift = (cpu: Core, value: number, count: number, size: Size) => number;

export const shifts = {
  rol: (cpu, i) => shift(cpu, i, rotateLeft),
  ror: (cpu, i) => shift(cpu, i, rotateRight),
  rcl: (cpu, i) => shift(cpu, i, rotateLeftThroughCarry),
  rcr: (cpu, i) => shift(cpu, i, rotateRightThroughCarry),
  shl: (cpu, i) => shift(cpu, i, shiftLeft),
  shr: (cpu, i) => shift(cpu, i, shiftRight),
  sar: (cpu, i) => shift(cpu, i, shiftRightSigned),
  setmo: (cpu, i) => shift(cpu, i, () => setResult(cpu, -1, i.size)),
  shld: (cpu, i) => shiftDouble(cpu, i, true),
  shrd: (cpu, i) => shiftDouble(cpu, i, false),
} satisfies Handlers;

function shift(cpu: Core, i: Instruction, operation: Shift): void {
  const value = cpu.read(i, i.destination);
  const count = cpu.read(i, i.source) & cpu.traits.shiftCountMask;
  if (count !== 0) cpu.write(i, i.destination, operation(cpu, value, count, i.size));
}

function topBit(value: number, size: Size): number {
  return (value >>> (8 * size - 1)) & 1;
}

/** OF tells whether the last one-bit step changed the sign, whatever the count. */
function overflowAfterRight(result: number, size: Size): number {
  return topBit(result ^ (result << 1), size);
}

function rotateLeft(cpu: Core, value: number, count: number, size: Size): number {
  const steps = count & (8 * size - 1);
  const result = (value << steps) | (value >>> (8 * size - steps));
  setCarryAndOverflow(cpu, result & 1, (result & 1) ^ topBit(result, size));
  return result;
}

function rotateRight(cpu: Core, value: number, count: number, size: Size): number {
  const steps = count & (8 * size - 1);
  const result = (value >>> steps) | (value << (8 * size - steps));
  setCarryAndOverflow(cpu, topBit(result, size), overflowAfterRight(result, size));
  return result;
}

function rotateLeftThroughCarry(cpu: Core, value: number, count: number, size: Size): number {
  let carry = carryOf(cpu);
  for (let step = 0; step < count; step++) {
    const out = topBit(value, size);
    value = (value << 1) | carry;
    carry = out;
  }
  setCarryAndOverflow(cpu, carry, carry ^ topBit(value, size));
  return value;
}

function rotateRightThroughCarry(cpu: Core, value: number, count: number, size: Size): number {
  let carry = carryOf(cpu);
  for (let step = 0; step < count; step++) {
    const out = value & 1;
    value = (value >>> 1) | (carry << (8 * size - 1));
    carry = out;
  }
  setCarryAndOverflow(cpu, carry, overflowAfterRight(value, size));
  return value;
}

function finishLeft(cpu: Core, result: number, carry: number, size: Size): number {
  return setResult(cpu, result, size, carriesFor(carry, carry ^ topBit(result, size)));
}

function finishRight(cpu: Core, result: number, carry: number, size: Size): number {
  return setResult(cpu, result, size, carriesFor(carry, overflowAfterRight(result, size)));
}

function shiftLeft(cpu: Core, value: number, count: number, size: Size): number {
  const beforeLast = count > 32 ? 0 : value << (count - 1);
  return finishLeft(cpu, beforeLast << 1, topBit(beforeLast, size), size);
}

function shiftRight(cpu: Core, value: number, count: number, size: Size): number {
  const beforeLast = count > 32 ? 0 : value >>> (count - 1);
  return finishRight(cpu, beforeLast >>> 1, beforeLast & 1, size);
}

function shiftRightSigned(cpu: Core, value: number, count: number, size: Size): number {
  const beforeLast = signExtend(value, size) >> Math.min(count - 1, 31);
  return finishRight(cpu, beforeLast >> 1, beforeLast & 1, size);
}

function shiftDouble(cpu: Core, i: Instruction, left: boolean): void {
  const { size } = i;
  const width = 8 * size;
  let value = cpu.read(i, i.destination);
  const filler = cpu.read(i, i.source);
  let count = cpu.read(i, i.third) & 0x1f;
  if (count === 0) return;
  if (count > width) {
    // Undefined; the 386 shifts the source in a second time.
    value = filler;
    count -= width;
  }
  const result = left
    ? finishLeft(cpu, (value << count) | (filler >>> (width - count)), (value >>> (width - count)) & 1, size)
    : finishRight(cpu, (value >>> count) | (filler << (width - count)), (value >>> (count - 1)) & 1, size);
  cpu.write(i, i.destination, result);
}
