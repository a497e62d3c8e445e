// Doubles at the level of their bits.
import { Rounding } from "./layout.js";
import { bitsOfFields, DOUBLE, fieldsOfBits, pack, type Real, unpack } from "./real.js";

export const TWO_TO_32 = 2 ** 32;
const SMALLEST_NORMAL = 2 ** -1022;
export const SMALLEST_NORMAL_SINGLE = 2 ** -126;

/** Holds a number only for the moment of a conversion. */
const scratch = new DataView(new ArrayBuffer(8));

export function isNormal(value: number): boolean {
  const size = Math.abs(value);
  return size >= SMALLEST_NORMAL && size <= Number.MAX_VALUE;
}

export function doubleOfWords(low: number, high: number): number {
  scratch.setInt32(0, low, true);
  scratch.setInt32(4, high, true);
  return scratch.getFloat64(0, true);
}

export function lowWordOf(value: number): number {
  scratch.setFloat64(0, value, true);
  return scratch.getInt32(0, true);
}

export function highWordOf(value: number): number {
  scratch.setFloat64(0, value, true);
  return scratch.getInt32(4, true);
}

export function singleOfWord(word: number): number {
  scratch.setInt32(0, word, true);
  return scratch.getFloat32(0, true);
}

export function wordOfSingle(value: number): number {
  scratch.setFloat32(0, value, true);
  return scratch.getInt32(0, true);
}

/** For exponents of normal doubles. */
export function powerOfTwo(exponent: number): number {
  return doubleOfWords(0, (exponent + DOUBLE.bias) << 20);
}

/** The next double away from zero, or towards it. */
export function neighbour(value: number, away: boolean): number {
  const low = (lowWordOf(value) >>> 0) + (away ? 1 : -1);
  return doubleOfWords(low, highWordOf(value) + Math.floor(low / TWO_TO_32));
}

export function roundToInteger(value: number, rounding: Rounding): number {
  if (rounding === Rounding.Truncate) return Math.trunc(value);
  if (rounding === Rounding.Down) return Math.floor(value);
  if (rounding === Rounding.Up) return Math.ceil(value);
  // Math.round sends every tie upwards; the x87 sends it to the even neighbour.
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

/** Exactly what `a + b` lost when it became `sum`. */
export function sumError(a: number, b: number, sum: number): number {
  const shareOfB = sum - a;
  return a - (sum - shareOfB) + (b - shareOfB);
}

/** Exactly what `a * b` lost when it became `product`, provided that none of the three is near the range's ends. */
export function productError(a: number, b: number, product: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** The leading 26 bits, so that products of halves are exact. */
function upperHalf(value: number): number {
  const scaled = value * (2 ** 27 + 1);
  return scaled - (scaled - value);
}

export function realOfDouble(value: number): Real {
  scratch.setFloat64(0, value, true);
  return unpack(fieldsOfBits(scratch.getBigUint64(0, true), DOUBLE), DOUBLE);
}

export function nearestDouble(value: Real): number {
  scratch.setBigUint64(0, bitsOfFields(pack(value, DOUBLE, Rounding.Nearest), DOUBLE), true);
  return scratch.getFloat64(0, true);
}
