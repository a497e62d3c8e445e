// The constants, and the functions that are computed to a double's precision.
import { isNormal, nearestDouble, realOfDouble } from "./double.js";
import { applyExactly, divide, invalid, multiply, storeRounded } from "./exact.js";
import { Exception, Rounding, StatusWord } from "./layout.js";
import { EXTENDED, infinity, Kind, magnitudeOf, type Real } from "./real.js";
import { type FpuStack, Slot } from "./stack.js";

/** The trigonometric instructions leave an angle of this size or more alone. */
const LARGEST_ANGLE = 2 ** 63;

/** log2(10), log2(e), pi, log10(2) and ln(2), each cut off after 64 bits. */
const CONSTANTS = [
  { exponent: 1, high: 0xd49a784b, low: 0xcd1b8afe, nearerAbove: false },
  { exponent: 0, high: 0xb8aa3b29, low: 0x5c17f0bb, nearerAbove: true },
  { exponent: 1, high: 0xc90fdaa2, low: 0x2168c234, nearerAbove: true },
  { exponent: -2, high: 0x9a209a84, low: 0xfbcff798, nearerAbove: true },
  { exponent: -1, high: 0xb17217f7, low: 0xd1cf79ab, nearerAbove: true },
];

/** FLDL2T to FLDLN2, counted from 0. Only the 387 applies the rounding mode to them. */
export function pushConstant(stack: FpuStack, index: number): void {
  const { exponent, high, low, nearerAbove } = CONSTANTS[index];
  const rounding = stack.status.chip === "387" ? stack.status.rounding : Rounding.Nearest;
  const up = rounding === Rounding.Nearest ? nearerAbove : rounding === Rounding.Up;
  stack.setImage(Slot.Temporary, low + Number(up), high, EXTENDED.bias + exponent);
  stack.push(Slot.Temporary);
}

/** Stores a function of one register. */
function evaluate(stack: FpuStack, target: number, source: number, compute: (x: number) => number): void {
  const { status } = stack;
  let x = stack.values[source];
  if (Number.isNaN(x)) {
    const exact = applyExactly(stack, source, source, (value) => value);
    if (exact.kind === Kind.Nan) return stack.setExact(target, exact);
    x = nearestDouble(exact);
  }
  const result = compute(x);
  if (Number.isNaN(result)) return stack.setExact(target, invalid(status));
  stack.setAnyDouble(target, result);
  if (x !== 0 && Number.isFinite(x)) status.report(Exception.Precision);
}

/** F2XM1. */
export function powerOfTwoLessOne(stack: FpuStack): void {
  evaluate(stack, stack.slot(0), stack.source(0), (x) => (Math.abs(x) < 1 ? Math.expm1(x * Math.LN2) : 2 ** x - 1));
}

/** FSIN and FCOS; with a second function, whose result is pushed, FSINCOS and FPTAN. */
export function trigonometric(stack: FpuStack, first: (x: number) => number, second?: (x: number) => number): void {
  const { status } = stack;
  const source = !second || stack.checkRoom() ? stack.source(0) : Slot.Indefinite;
  status.flags &= ~StatusWord.C2;
  if (!(Math.abs(stack.values[source]) < LARGEST_ANGLE)) {
    const angle = stack.exact(source);
    if (angle.kind === Kind.Finite && 2 ** magnitudeOf(angle) >= LARGEST_ANGLE) {
      status.flags |= StatusWord.C2;
      return;
    }
  }
  if (second) evaluate(stack, Slot.Temporary, source, second);
  evaluate(stack, status.top, source, first);
  if (second) stack.push(Slot.Temporary);
}

/** What FPTAN pushes after the tangent. */
export function tangentDivisor(angle: number): number {
  return Number.isFinite(angle) ? 1 : NaN;
}

/** Replaces ST(1) by a function of it and ST(0), then pops. `exactly` serves where `inDoubles` gives no normal result. */
function combine(
  stack: FpuStack,
  inDoubles: (y: number, x: number) => number,
  exactly: (y: Real, x: Real) => Real,
): void {
  const [x, y] = [stack.source(0), stack.source(1)];
  const quick = inDoubles(stack.values[y], stack.values[x]);
  const exact = isNormal(quick) ? undefined : applyExactly(stack, y, x, exactly);
  if (exact) storeRounded(stack, stack.slot(1), exact);
  else stack.setDouble(stack.slot(1), quick);
  if (!exact || exact.kind === Kind.Finite) stack.status.report(Exception.Precision);
  stack.pop();
}

/** FYL2X. */
export function scaledLogarithm(stack: FpuStack): void {
  const { status } = stack;
  const exactly = (y: Real, x: Real): Real => {
    if (x.kind === Kind.Zero) {
      if (y.kind === Kind.Finite) status.raise(Exception.ZeroDivide);
      return multiply(status, y, infinity(true));
    }
    if (x.negative) return invalid(status);
    if (x.kind === Kind.Infinite) return multiply(status, y, x);
    const whole = magnitudeOf(x);
    const fraction = Math.log2(nearestDouble({ ...x, exponent: x.exponent - whole }));
    return multiply(status, y, realOfDouble(whole + fraction));
  };
  combine(stack, (y, x) => y * Math.log2(x), exactly);
}

/** FYL2XP1. */
export function scaledLogarithmNearOne(stack: FpuStack): void {
  const { status } = stack;
  const logarithm = (x: number): number => Math.log1p(x) / Math.LN2;
  const exactly = (y: Real, x: Real): Real => {
    const factor = logarithm(nearestDouble(x));
    return Number.isNaN(factor) ? invalid(status) : multiply(status, y, realOfDouble(factor));
  };
  combine(stack, (y, x) => y * logarithm(x), exactly);
}

/** FPATAN. */
export function arcTangent(stack: FpuStack): void {
  combine(stack, Math.atan2, (y, x) => {
    // Only the ratio matters, and it may be in a double's range when the two numbers are not.
    const shift = x.kind === Kind.Finite ? magnitudeOf(x) : magnitudeOf(y);
    const shifted = (value: Real): number => nearestDouble({ ...value, exponent: value.exponent - shift });
    const angle = Math.atan2(shifted(y), shifted(x));
    return isNormal(angle) || x.kind !== Kind.Finite ? realOfDouble(angle) : divide(stack.status, y, x);
  });
}
