// Exact numbers, and their rounding into the x87's formats. This is the slow path, for what a double cannot do.
import { Exception, Rounding } from "./layout.js";

export const enum Kind {
  Zero,
  Finite,
  Infinite,
  Nan,
}

/** A finite number is `significand * 2 ** exponent`. A NaN's significand has the 64 bits of the extended format. */
export interface Real {
  readonly kind: Kind;
  readonly negative: boolean;
  readonly significand: bigint;
  readonly exponent: number;
}

export interface Format {
  /** Bits of the significand, the integer bit included. */
  readonly precision: number;
  readonly bias: number;
}

/** The fields of a stored number. The significand includes the integer bit, even where the format hides it. */
export interface Fields {
  readonly negative: boolean;
  readonly biasedExponent: number;
  readonly significand: bigint;
}

export const SINGLE: Format = { precision: 24, bias: 127 };
export const DOUBLE: Format = { precision: 53, bias: 1023 };
export const EXTENDED: Format = { precision: 64, bias: 16383 };

export const INTEGER_BIT = 1n << 63n;
export const QUIET_BIT = 1n << 62n;
/** The NaN that a masked invalid operation gives. */
export const INDEFINITE: Real = { kind: Kind.Nan, negative: true, significand: INTEGER_BIT | QUIET_BIT, exponent: 0 };

export function finite(negative: boolean, significand: bigint, exponent: number): Real {
  return { kind: significand === 0n ? Kind.Zero : Kind.Finite, negative, significand, exponent };
}

export function zero(negative: boolean): Real {
  return finite(negative, 0n, 0);
}

export function infinity(negative: boolean): Real {
  return { kind: Kind.Infinite, negative, significand: INTEGER_BIT, exponent: 0 };
}

export function fromInteger(value: bigint): Real {
  return finite(value < 0n, value < 0n ? -value : value, 0);
}

export function negated(value: Real): Real {
  return { ...value, negative: !value.negative };
}

export function isSignalling(value: Real): boolean {
  return value.kind === Kind.Nan && (value.significand & QUIET_BIT) === 0n;
}

/** The power of two of a finite number's leading bit. */
export function magnitudeOf({ significand, exponent }: Real): number {
  const digits = significand.toString(16);
  return exponent + 4 * (digits.length - 1) + 31 - Math.clz32(parseInt(digits[0], 16));
}

/** The signed number of times that `2 ** exponent` goes into a value whose own exponent is no smaller. */
export function inUnitsOf(value: Real, exponent: number): bigint {
  return (value.negative ? -value.significand : value.significand) << BigInt(value.exponent - exponent);
}

/** Rounds to a multiple of `2 ** exponent`, and returns that multiple without its sign. */
export function roundToUnit(value: Real, exponent: number, rounding: Rounding): { units: bigint; inexact: boolean } {
  const dropped = BigInt(exponent - value.exponent);
  const units = value.significand >> dropped;
  const rest = dropped > 0n ? value.significand - (units << dropped) : 0n;
  if (rest === 0n) return { units, inexact: false };
  const half = 1n << (dropped - 1n);
  const up =
    rounding === Rounding.Nearest
      ? rest > half || (rest === half && (units & 1n) === 1n)
      : roundsAway(value.negative, rounding);
  return { units: up ? units + 1n : units, inexact: true };
}

export function roundsAway(negative: boolean, rounding: Rounding): boolean {
  return rounding === (negative ? Rounding.Down : Rounding.Up);
}

export function unpack({ negative, biasedExponent, significand }: Fields, { precision, bias }: Format): Real {
  if (biasedExponent <= 2 * bias) {
    return finite(negative, significand, Math.max(biasedExponent, 1) - bias - precision + 1);
  }
  const widened = (significand << BigInt(64 - precision)) | INTEGER_BIT;
  return widened === INTEGER_BIT ? infinity(negative) : { ...INDEFINITE, negative, significand: widened };
}

/** Rounds into a format. `exceptions` has `Underflow` for every tiny result, whether or not it lost bits. */
export function pack(value: Real, { precision, bias }: Format, rounding: Rounding): Fields & { exceptions: number } {
  const { negative, kind } = value;
  if (kind === Kind.Zero) return { negative, biasedExponent: 0, significand: 0n, exceptions: 0 };
  const special = 2 * bias + 1;
  if (kind !== Kind.Finite) {
    return {
      negative,
      biasedExponent: special,
      significand: value.significand >> BigInt(64 - precision),
      exceptions: 0,
    };
  }
  const integerBit = 1n << BigInt(precision - 1);
  const magnitude = Math.max(magnitudeOf(value), 1 - bias);
  const { units, inexact } = roundToUnit(value, magnitude - precision + 1, rounding);
  const carried = units === 2n * integerBit;
  const biasedExponent = units < integerBit ? 0 : magnitude + bias + Number(carried);
  if (biasedExponent >= special) {
    const exceptions = Exception.Overflow | Exception.Precision;
    return rounding === Rounding.Nearest || roundsAway(negative, rounding)
      ? { negative, biasedExponent: special, significand: integerBit, exceptions }
      : { negative, biasedExponent: special - 1, significand: 2n * integerBit - 1n, exceptions };
  }
  const exceptions = (inexact ? Exception.Precision : 0) | (biasedExponent === 0 ? Exception.Underflow : 0);
  return { negative, biasedExponent, significand: carried ? integerBit : units, exceptions };
}

/** Splits the bits of a single or a double. */
export function fieldsOfBits(bits: bigint, { precision, bias }: Format): Fields {
  const fractionBits = precision - 1;
  const signAndExponent = Number(bits >> BigInt(fractionBits));
  const biasedExponent = signAndExponent & (2 * bias + 1);
  const integerBit = biasedExponent === 0 ? 0n : 1n << BigInt(fractionBits);
  const significand = BigInt.asUintN(fractionBits, bits) | integerBit;
  return { negative: signAndExponent !== biasedExponent, biasedExponent, significand };
}

export function bitsOfFields({ negative, biasedExponent, significand }: Fields, { precision, bias }: Format): bigint {
  const signAndExponent = biasedExponent + (negative ? 2 * bias + 2 : 0);
  return (BigInt(signAndExponent) << BigInt(precision - 1)) | BigInt.asUintN(precision - 1, significand);
}
