import type { Core } from "../../core.js";
import { Fault, Vector } from "../../faults.js";
import { add, Carries, carriesFor, carryOf, setCarry, setResult, subtract } from "../../flags.js";
import {
  maskOf,
  Operand,
  Register,
  registerOperand,
  Repeat,
  signExtend,
  upperHalf,
  type Instruction,
  type Size,
} from "../../instruction.js";
import { Generation } from "../../models.js";
import type { Handlers } from "../handler.js";

/** The flags after a division are undefined, but programs take a chip that leaves them alone for a Cyrix or NexGen. */
export const FLAGS_AFTER_DIVISION = { result: 1, carries: Carries.Auxiliary } as const;

const first = (cpu: Core, i: Instruction): number => cpu.read(i, i.destination);
const second = (cpu: Core, i: Instruction): number => cpu.read(i, i.source);
const put = (cpu: Core, i: Instruction, value: number): void => cpu.write(i, i.destination, value);

export const arithmetic = {
  add: (cpu, i) => put(cpu, i, add(cpu, first(cpu, i), second(cpu, i), 0, i.size)),
  adc: (cpu, i) => put(cpu, i, add(cpu, first(cpu, i), second(cpu, i), carryOf(cpu), i.size)),
  sub: (cpu, i) => put(cpu, i, subtract(cpu, first(cpu, i), second(cpu, i), 0, i.size)),
  sbb: (cpu, i) => put(cpu, i, subtract(cpu, first(cpu, i), second(cpu, i), carryOf(cpu), i.size)),
  cmp: (cpu, i) => void subtract(cpu, first(cpu, i), second(cpu, i), 0, i.size),
  and: (cpu, i) => put(cpu, i, setResult(cpu, first(cpu, i) & second(cpu, i), i.size)),
  or: (cpu, i) => put(cpu, i, setResult(cpu, first(cpu, i) | second(cpu, i), i.size)),
  xor: (cpu, i) => put(cpu, i, setResult(cpu, first(cpu, i) ^ second(cpu, i), i.size)),
  test: (cpu, i) => void setResult(cpu, first(cpu, i) & second(cpu, i), i.size),
  not: (cpu, i) => put(cpu, i, ~first(cpu, i)),
  neg: (cpu, i) => put(cpu, i, subtract(cpu, 0, first(cpu, i), 0, i.size)),

  inc(cpu, i) {
    const carry = carryOf(cpu);
    put(cpu, i, add(cpu, first(cpu, i), 1, 0, i.size));
    setCarry(cpu, carry);
  },

  dec(cpu, i) {
    const carry = carryOf(cpu);
    put(cpu, i, subtract(cpu, first(cpu, i), 1, 0, i.size));
    setCarry(cpu, carry);
  },

  mul: (cpu, i) => multiplyAccumulator(cpu, i, false),
  imul: (cpu, i) => multiplyAccumulator(cpu, i, true),

  imulTruncated(cpu, i) {
    const factor = cpu.read(i, i.third === Operand.None ? i.destination : i.third);
    put(cpu, i, multiply(cpu, second(cpu, i), factor, i.size, true));
  },

  div: (cpu, i) => divide(cpu, i, false),
  idiv: (cpu, i) => divide(cpu, i, true),
} satisfies Handlers;

function multiplyAccumulator(cpu: Core, i: Instruction, signed: boolean): void {
  const accumulator = registerOperand(Register.AX, i.size);
  cpu.writeRegister(accumulator, multiply(cpu, cpu.readRegister(accumulator), first(cpu, i), i.size, signed));
  cpu.writeRegister(upperHalf(i.size), cpu.result);
}

/** Returns the lower half of the product. The upper half is left in `cpu.result`, since it sets ZF, SF and PF. */
function multiply(cpu: Core, a: number, b: number, size: Size, signed: boolean): number {
  const low = signed ? Math.imul(signExtend(a, size), signExtend(b, size)) : Math.imul(a, b);
  const high = signExtend(size === 4 ? upperProduct(a, b, signed) : low >> (8 * size), size);
  const overflow = high === (signed ? signExtend(low, size) >> 31 : 0) ? 0 : 1;
  setResult(cpu, high, size, carriesFor(overflow, overflow));
  return low;
}

function upperProduct(a: number, b: number, signed: boolean): number {
  const factor = signed ? b : b >>> 0;
  const lowPart = Math.floor(((a & 0xffff) * factor) / 0x1_0000);
  return Math.floor(((signed ? a >> 16 : a >>> 16) * factor + lowPart) / 0x1_0000) | 0;
}

function divide(cpu: Core, i: Instruction, signed: boolean): void {
  const { size } = i;
  const accumulator = registerOperand(Register.AX, size);
  const widen = (value: number): number => (signed ? signExtend(value, size) : value >>> 0);
  const divisor = widen(first(cpu, i));
  const high = widen(cpu.readRegister(upperHalf(size)));
  const low = cpu.readRegister(accumulator) >>> 0;
  if (divisor === 0) return divideError(cpu);

  const range = (maskOf(size) >>> 0) + 1;
  let dividend = high * range + low;
  if (signed && cpu.traits.generation === Generation.I286) dividend = dividendAsSeenBy286(dividend, divisor, range);
  let quotient = Number.isSafeInteger(dividend)
    ? (dividend - (dividend % divisor)) / divisor
    : Number(((BigInt(high) << 32n) + BigInt(low)) / BigInt(divisor));
  const is8086 = cpu.traits.generation === Generation.I8086;
  const fits = signed ? quotient < range / 2 && quotient >= -range / 2 + (is8086 ? 1 : 0) : quotient < range;
  if (!fits) return divideError(cpu);

  cpu.writeRegister(upperHalf(size), (low - Math.imul(quotient, divisor)) | 0);
  // The 8086's microcode keeps the sign in the latch that REP sets.
  if (signed && is8086 && i.repeat !== Repeat.None) quotient = -quotient;
  cpu.writeRegister(accumulator, quotient | 0);
  cpu.result = FLAGS_AFTER_DIVISION.result;
  cpu.carries = FLAGS_AFTER_DIVISION.carries;
}

/** The 286 loses the top bit of a dividend's magnitude, and misses the overflow if what is left just fits. */
function dividendAsSeenBy286(dividend: number, divisor: number, range: number): number {
  const rest = dividend - Math.sign(dividend) * (range / 2) ** 2;
  return rest * dividend > 0 && Math.trunc(rest / divisor) === -range / 2 ? rest : dividend;
}

/** Before the 286, the handler returns to the next instruction. */
export function divideError(cpu: Core): void {
  if (cpu.traits.generation >= Generation.I286) throw new Fault(Vector.DivideError);
  cpu.raise(Vector.DivideError);
}
