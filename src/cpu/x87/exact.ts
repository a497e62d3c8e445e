// Arithmetic on all 80 bits, with the special values and exceptions of the x87.
import { clamp } from "../../base/numbers.js";
import { ControlWord, Exception, Operation, Order, Rounding, StatusWord } from "./layout.js";
import {
  DOUBLE,
  EXTENDED,
  finite,
  fromInteger,
  INDEFINITE,
  infinity,
  inUnitsOf,
  isSignalling,
  Kind,
  magnitudeOf,
  negated,
  pack,
  QUIET_BIT,
  type Real,
  roundToUnit,
  SINGLE,
  zero,
} from "./real.js";
import { type FpuStack, isDenormal, Slot } from "./stack.js";
import type { FpuStatus } from "./status.js";

/** An unmasked overflow or underflow hands its handler the result, moved this far back into range. */
const EXPONENT_WRAP = 24576;
/** Enough for a quotient or root of 64 bits, with bits to spare for rounding. */
const GUARD_BITS = 132;
/** Beyond this, FSCALE overflows or underflows whatever it scales. */
const LARGEST_SCALE = 1 << 16;

export function invalid(status: FpuStatus): Real {
  status.raise(Exception.Invalid);
  return INDEFINITE;
}

export function quieted(status: FpuStatus, value: Real): Real {
  if (!isSignalling(value)) return value;
  status.raise(Exception.Invalid);
  return { ...value, significand: value.significand | QUIET_BIT };
}

/** Applies a function to two registers, unless one is a NaN: then the NaN with the larger significand is the result. */
export function applyExactly(stack: FpuStack, left: number, right: number, compute: (a: Real, b: Real) => Real): Real {
  if (left === Slot.Indefinite || right === Slot.Indefinite) return INDEFINITE;
  const operands = [stack.exact(left), stack.exact(right)];
  const nans = operands.filter(({ kind }) => kind === Kind.Nan);
  if (nans.length === 0) {
    if (isDenormal(stack.fields(left)) || isDenormal(stack.fields(right))) stack.status.raise(Exception.Denormal);
    return compute(operands[0], operands[1]);
  }
  nans.sort((a, b) => Number(b.significand - a.significand) || Number(a.negative) - Number(b.negative));
  return nans.map((nan) => quieted(stack.status, nan))[0];
}

/** The significand's width under precision control, which only the four operations and FSQRT obey. */
export function controlledPrecision({ control }: FpuStatus): number {
  return [SINGLE, EXTENDED, DOUBLE, EXTENDED][(control >> ControlWord.PrecisionShift) & 3].precision;
}

export function storeRounded(stack: FpuStack, slot: number, value: Real, precision = EXTENDED.precision): void {
  if (value.kind !== Kind.Finite) return stack.setExact(slot, value);
  const { status } = stack;
  const format = { precision, bias: EXTENDED.bias };
  let packed = pack(value, format, status.rounding);
  const trapped = packed.exceptions & (Exception.Overflow | Exception.Underflow) & ~status.control;
  if (trapped) {
    const exponent = value.exponent + (trapped === Exception.Overflow ? -EXPONENT_WRAP : EXPONENT_WRAP);
    packed = pack({ ...value, exponent }, format, status.rounding);
  }
  stack.setFields(slot, { ...packed, significand: packed.significand << BigInt(EXTENDED.precision - precision) });
  status.report(trapped | (packed.exceptions & Exception.Precision ? packed.exceptions : 0));
}

/** Takes only the operations that are not reversed. */
export function calculate(status: FpuStatus, operation: Operation, a: Real, b: Real): Real {
  if (operation === Operation.Multiply) return multiply(status, a, b);
  if (operation === Operation.Divide) return divide(status, a, b);
  return add(status, a, operation === Operation.Add ? b : negated(b));
}

function add(status: FpuStatus, a: Real, b: Real): Real {
  if (a.kind === Kind.Infinite) {
    return b.kind === Kind.Infinite && (a.negative !== b.negative || status.projective) ? invalid(status) : a;
  }
  if (b.kind === Kind.Infinite) return b;
  const exponent = Math.min(a.exponent, b.exponent);
  const sum = inUnitsOf(a, exponent) + inUnitsOf(b, exponent);
  if (sum !== 0n) return { ...fromInteger(sum), exponent };
  return zero(a.negative === b.negative ? a.negative : status.rounding === Rounding.Down);
}

export function multiply(status: FpuStatus, a: Real, b: Real): Real {
  const negative = a.negative !== b.negative;
  if (a.kind === Kind.Infinite || b.kind === Kind.Infinite) {
    return a.kind === Kind.Zero || b.kind === Kind.Zero ? invalid(status) : infinity(negative);
  }
  return finite(negative, a.significand * b.significand, a.exponent + b.exponent);
}

export function divide(status: FpuStatus, a: Real, b: Real): Real {
  const negative = a.negative !== b.negative;
  if (a.kind === b.kind && a.kind !== Kind.Finite) return invalid(status);
  if (a.kind === Kind.Infinite) return infinity(negative);
  if (b.kind === Kind.Infinite) return zero(negative);
  if (b.kind === Kind.Zero) {
    status.raise(Exception.ZeroDivide);
    return infinity(negative);
  }
  const dividend = a.significand << BigInt(GUARD_BITS);
  const lostBits = BigInt(dividend % b.significand !== 0n);
  return finite(negative, (dividend / b.significand) | lostBits, a.exponent - b.exponent - GUARD_BITS);
}

export function squareRoot(status: FpuStatus, value: Real): Real {
  if (value.kind === Kind.Zero) return value;
  if (value.negative) return invalid(status);
  if (value.kind === Kind.Infinite) return status.projective ? invalid(status) : value;
  const shift = GUARD_BITS + (value.exponent & 1);
  const square = value.significand << BigInt(shift);
  // Newton's method, from above.
  let root = 2n * BigInt(Math.ceil(Math.sqrt(Number(square))));
  while (root * root > square) root = (root + square / root) >> 1n;
  return finite(false, root | BigInt(root * root !== square), (value.exponent - shift) / 2);
}

/** For numbers that are not NaNs. */
export function orderOf(status: FpuStatus, a: Real, b: Real): Order {
  if (a.kind === Kind.Infinite && b.kind === Kind.Infinite && (a.negative === b.negative || status.projective)) {
    return Order.Equal;
  }
  const difference = add(status, a, negated(b));
  if (difference.kind === Kind.Infinite && status.projective) {
    status.raise(Exception.Invalid);
    return Order.Unordered;
  }
  return difference.kind === Kind.Zero ? Order.Equal : difference.negative ? Order.Less : Order.Greater;
}

export function integerPart(status: FpuStatus, value: Real): Real {
  if (value.kind !== Kind.Finite) return value;
  const { units, inexact } = roundToUnit(value, 0, status.rounding);
  if (inexact) status.report(Exception.Precision);
  return finite(value.negative, units, 0);
}

export function scale(status: FpuStatus, value: Real, power: Real): Real {
  if (power.kind === Kind.Infinite) return multiply(status, value, power.negative ? zero(false) : infinity(false));
  const steps = clamp(Number(roundToUnit(power, 0, Rounding.Truncate).units), 0, LARGEST_SCALE);
  return { ...value, exponent: value.exponent + (power.negative ? -steps : steps) };
}

/** FPREM and FPREM1, which leave the quotient's last three bits in the condition codes. */
export function partialRemainder(status: FpuStatus, a: Real, b: Real, nearest: boolean): Real {
  if (a.kind === Kind.Infinite || b.kind === Kind.Zero) return invalid(status);
  status.setConditions(0);
  if (a.kind === Kind.Zero || b.kind === Kind.Infinite) return a;
  // Operands that are far apart take several rounds, each of 32 to 63 bits; C2 asks for the next.
  const distance = magnitudeOf(a) - magnitudeOf(b);
  const deferred = distance < 64 ? 0 : distance - (32 + (distance % 32));
  const exponent = Math.min(a.exponent, b.exponent + deferred);
  const dividend = inUnitsOf({ ...a, negative: false }, exponent);
  const divisor = inUnitsOf({ ...b, negative: false }, exponent - deferred);
  let quotient = dividend / divisor;
  if (nearest && deferred === 0 && 2n * (dividend % divisor) + (quotient & 1n) > divisor) quotient++;
  const quotientBits = [StatusWord.C1, StatusWord.C3, StatusWord.C0].filter((_, bit) => (quotient >> BigInt(bit)) & 1n);
  status.setConditions(deferred > 0 ? StatusWord.C2 : quotientBits.reduce((all, code) => all | code, 0));
  const rest = fromInteger(dividend - quotient * divisor);
  return { ...rest, negative: a.negative !== rest.negative, exponent };
}
