import { Flag } from "./cpu.js";
import { Condition, signExtend, type Size } from "./instruction.js";

/** The meaningful bits of `LazyFlags.carries`. The rest may hold anything. */
export const enum Carries {
  /** The carry out of the top bit, which is CF. */
  Out = 1 << 31,
  /** The carry into the top bit. OF is set when it differs from the carry out. */
  IntoTop = 1 << 30,
  AuxiliaryShift = 19,
  Auxiliary = 1 << AuxiliaryShift,
  /** These two invert what `result` says, for combinations that no result gives, such as zero and negative. */
  InvertParity = 2,
  InvertSign = 1,
}

/**
 * The six arithmetic flags, in a form that is cheap to write after any operation and needs no record of which it was.
 * Both engines use it.
 */
export interface LazyFlags {
  /** The last result, sign-extended. Gives ZF, SF and PF. */
  result: number;
  carries: number;
}

/** Bit n is set when n has an even number of ones. */
export const EVEN_PARITY_NIBBLES = 0x9669;

export function carryOf(flags: LazyFlags): number {
  return flags.carries >>> 31;
}

export function overflowOf({ carries }: LazyFlags): number {
  return (carries ^ (carries << 1)) >>> 31;
}

export function auxiliaryOf({ carries }: LazyFlags): number {
  return (carries >>> Carries.AuxiliaryShift) & 1;
}

function signOf({ result, carries }: LazyFlags): number {
  return (result >>> 31) ^ (carries & Carries.InvertSign);
}

function parityOf({ result, carries }: LazyFlags): number {
  return ((EVEN_PARITY_NIBBLES >> ((result ^ (result >> 4)) & 0xf)) ^ (carries >> 1)) & 1;
}

export function holds(flags: LazyFlags, condition: Condition): boolean {
  return holdsUnnegated(flags, condition & ~1) !== ((condition & 1) !== 0);
}

function holdsUnnegated(flags: LazyFlags, condition: Condition): boolean {
  switch (condition) {
    case Condition.Equal:
      return flags.result === 0;
    case Condition.Below:
      return flags.carries < 0;
    case Condition.BelowOrEqual:
      return flags.carries < 0 || flags.result === 0;
    case Condition.Less:
      return signOf(flags) !== overflowOf(flags);
    case Condition.LessOrEqual:
      return flags.result === 0 || signOf(flags) !== overflowOf(flags);
    case Condition.Sign:
      return signOf(flags) !== 0;
    case Condition.Overflow:
      return overflowOf(flags) !== 0;
    default:
      return parityOf(flags) !== 0;
  }
}

/** The arithmetic flags at their places in FLAGS. */
export function packFlags(flags: LazyFlags): number {
  return (
    carryOf(flags) * Flag.Carry +
    parityOf(flags) * Flag.Parity +
    auxiliaryOf(flags) * Flag.Auxiliary +
    (flags.result === 0 ? Flag.Zero : 0) +
    signOf(flags) * Flag.Sign +
    overflowOf(flags) * Flag.Overflow
  );
}

export function unpackFlags(flags: LazyFlags, packed: number): void {
  // Either result is positive and has even parity.
  flags.result = (~packed & Flag.Zero) << 2;
  flags.carries =
    carriesFor(packed & Flag.Carry, (packed >> 11) & 1) |
    (packed & Flag.Auxiliary ? Carries.Auxiliary : 0) |
    (packed & Flag.Parity ? 0 : Carries.InvertParity) |
    (packed & Flag.Sign ? Carries.InvertSign : 0);
}

/** Both are 0 or 1. */
export function carriesFor(carry: number, overflow: number): number {
  return (carry << 31) | ((carry ^ overflow) << 30);
}

/** Leaves the other four flags alone. */
export function setCarryAndOverflow(flags: LazyFlags, carry: number, overflow: number): void {
  flags.carries = (flags.carries & ~(Carries.Out | Carries.IntoTop)) | carriesFor(carry, overflow);
}

export function setCarry(flags: LazyFlags, carry: number): void {
  setCarryAndOverflow(flags, carry, overflowOf(flags));
}

export function setZero(flags: LazyFlags, zero: boolean): void {
  unpackFlags(flags, (packFlags(flags) & ~Flag.Zero) | (zero ? Flag.Zero : 0));
}

/** Sets ZF, SF and PF from a result, which it returns, and the rest from `carries`. */
export function setResult(flags: LazyFlags, result: number, size: Size, carries = 0): number {
  flags.result = signExtend(result, size);
  flags.carries = carries;
  return result;
}

/** Sets all flags as ADC does. The sum is not cut to size. */
export function add(flags: LazyFlags, a: number, b: number, carry: number, size: Size): number {
  const sum = (a + b + carry) | 0;
  return setResult(flags, sum, size, arrangeCarries((a & b) | ((a | b) & ~sum), size));
}

/** Sets all flags as SBB does. The difference is not cut to size. */
export function subtract(flags: LazyFlags, a: number, b: number, borrow: number, size: Size): number {
  const difference = (a - b - borrow) | 0;
  return setResult(flags, difference, size, arrangeCarries((~a & b) | ((~a | b) & difference), size));
}

/** From the carry out of each bit. */
function arrangeCarries(outs: number, size: Size): number {
  return ((outs >>> (8 * size - 2)) << 30) | ((outs & 8) << (Carries.AuxiliaryShift - 3));
}
