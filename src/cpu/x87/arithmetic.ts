// The arithmetic instructions: in doubles where a double can hold the result, and on all 80 bits otherwise.
import { isNormal, neighbour, productError, roundToInteger, sumError } from "./double.js";
import {
  applyExactly,
  calculate,
  controlledPrecision,
  integerPart,
  orderOf,
  partialRemainder,
  scale,
  squareRoot,
  storeRounded,
} from "./exact.js";
import { ControlWord, Exception, Operation, Order, Rounding, StatusWord, Tag } from "./layout.js";
import { EXTENDED, fromInteger, infinity, Kind, magnitudeOf, roundsAway, unpack } from "./real.js";
import { type FpuStack, Image, isDenormal, isUnnormal, SIGN_BIT, Slot } from "./stack.js";

/** Nearer to the ends of the range than this, a product's rounding error cannot be found with doubles. */
const ERROR_RANGE = 2 ** 900;

/** Stores `left operation right`, for an operation that is not reversed. */
export function operate(stack: FpuStack, operation: Operation, target: number, left: number, right: number): void {
  const { status, values } = stack;
  const a = values[left];
  const b = operation === Operation.Subtract ? -values[right] : values[right];
  const result = operation === Operation.Multiply ? a * b : operation === Operation.Divide ? a / b : a + b;
  const isSum = operation === Operation.Add || operation === Operation.Subtract;
  if (isNormal(result)) {
    if (status.roundsSilently) return stack.setDouble(target, result);
    const error = isSum ? sumError(a, b, result) : scalingError(operation, a, b, result);
    if (storeWithError(stack, target, result, error)) return;
  } else if (result === 0 && (isSum ? status.rounding !== Rounding.Down : a === 0 || b === 0)) {
    return stack.setDouble(target, result);
  }
  const exact = applyExactly(stack, left, right, (x, y) => calculate(status, operation, x, y));
  storeRounded(stack, target, exact, controlledPrecision(status));
}

/** Has the sign of the true product or quotient less `result`. NaN if that is not known. */
function scalingError(operation: Operation, a: number, b: number, result: number): number {
  if (!isModerate(a) || !isModerate(b) || !isModerate(result)) return NaN;
  if (operation === Operation.Multiply) return productError(a, b, result);
  const product = result * b;
  return (a - product - productError(result, b, product)) * Math.sign(b);
}

function isModerate(value: number): boolean {
  return Math.abs(value) < ERROR_RANGE && Math.abs(value) > 1 / ERROR_RANGE;
}

/** Stores the nearest double, or its neighbour if the rounding mode says so. False if doubles cannot tell. */
function storeWithError(stack: FpuStack, target: number, nearest: number, error: number): boolean {
  const { status } = stack;
  if (!Number.isFinite(error) || !(status.control & ControlWord.DoubleOrMore)) return false;
  const away = error < 0 === nearest < 0;
  const moves =
    error !== 0 && status.rounding !== Rounding.Nearest && away === roundsAway(nearest < 0, status.rounding);
  const result = moves ? neighbour(nearest, away) : nearest;
  if (!isNormal(result)) return false;
  stack.setDouble(target, result);
  if (error !== 0) status.report(Exception.Precision);
  return true;
}

export function takeSquareRoot(stack: FpuStack): void {
  const { status } = stack;
  const source = stack.source(0);
  const value = stack.values[source];
  if (value >= 0) {
    const root = Math.sqrt(value);
    if (status.roundsSilently) return stack.setDouble(status.top, root);
    if (storeWithError(stack, status.top, root, scalingError(Operation.Divide, value, root, root))) return;
  }
  const exact = applyExactly(stack, source, source, (x) => squareRoot(status, x));
  storeRounded(stack, status.top, exact, controlledPrecision(status));
}

/** Compares ST(0) with a slot. Only FUCOM is `quiet`: it lets quiet NaNs pass. */
export function compare(stack: FpuStack, right: number, quiet = false): void {
  const { status } = stack;
  const left = stack.source(0);
  const a = stack.values[left];
  const b = stack.values[right];
  const order = a > b ? Order.Greater : a < b ? Order.Less : a === b ? Order.Equal : undefined;
  status.setConditions(order ?? compareExactly(stack, left, right, quiet));
}

function compareExactly(stack: FpuStack, left: number, right: number, quiet: boolean): Order {
  let order: Order = Order.Unordered;
  const { kind } = applyExactly(stack, left, right, (a, b) => {
    order = orderOf(stack.status, a, b);
    return a;
  });
  if (kind === Kind.Nan && !quiet) stack.status.raise(Exception.Invalid);
  return order;
}

/** FXAM. */
export function examine(stack: FpuStack): void {
  const [C0, C1, C2, C3] = [StatusWord.C0, StatusWord.C1, StatusWord.C2, StatusWord.C3];
  const slot = stack.slot(0);
  const fields = stack.fields(slot);
  let codes: number = [C3, C2, C2 | C0, C0][unpack(fields, EXTENDED).kind];
  if (isDenormal(fields)) codes = C3 | C2;
  if (isUnnormal(fields)) codes = 0;
  if (stack.isEmpty(slot)) codes = C3 | C0;
  stack.status.setConditions(codes | (fields.negative ? C1 : 0));
}

/** FCHS, or FABS. */
export function changeSign(stack: FpuStack, absolute: boolean): void {
  const source = stack.source(0);
  const { top } = stack.status;
  if (source === Slot.Indefinite) return stack.copy(top, source);
  if (stack.tags[top] === Tag.Double) {
    return stack.setDouble(top, absolute ? Math.abs(stack.values[top]) : -stack.values[top]);
  }
  const word = stack.imageWord(top, Image.SignAndExponent);
  const changed = absolute ? word & ~SIGN_BIT : word ^ SIGN_BIT;
  stack.setImage(top, stack.imageWord(top, Image.Low), stack.imageWord(top, Image.High), changed);
}

/** FRNDINT. */
export function roundTop(stack: FpuStack): void {
  const { status } = stack;
  const source = stack.source(0);
  if (stack.tags[source] !== Tag.Double) {
    const integer = applyExactly(stack, source, source, (x) => integerPart(status, x));
    return stack.setExact(status.top, integer);
  }
  const value = stack.values[source];
  const rounded = roundToInteger(value, status.rounding);
  stack.setDouble(source, rounded);
  if (rounded !== value) status.report(Exception.Precision);
}

/** FSCALE. */
export function scaleTop(stack: FpuStack): void {
  const { status, tags, values } = stack;
  const [value, power] = [stack.source(0), stack.source(1)];
  const factor = 2 ** Math.trunc(values[power]);
  if ((tags[value] | tags[power]) === Tag.Double && isNormal(factor) && isNormal(values[value] * factor)) {
    return stack.setDouble(value, values[value] * factor);
  }
  const scaled = applyExactly(stack, value, power, (a, b) => scale(status, a, b));
  storeRounded(stack, status.top, scaled);
}

/** FPREM, or FPREM1. */
export function takeRemainder(stack: FpuStack, nearest: boolean): void {
  const { status } = stack;
  // Programs loop until C2 is clear, also when the result is a NaN.
  status.flags &= ~StatusWord.C2;
  const rest = applyExactly(stack, stack.source(0), stack.source(1), (a, b) => partialRemainder(status, a, b, nearest));
  storeRounded(stack, status.top, rest);
}

/** FXTRACT. */
export function extractExponent(stack: FpuStack): void {
  const { status } = stack;
  const source = stack.checkRoom() ? stack.source(0) : Slot.Indefinite;
  const value = applyExactly(stack, source, source, (x) => x);
  let [exponent, significand] = [value, value];
  if (value.kind === Kind.Finite) {
    exponent = fromInteger(BigInt(magnitudeOf(value)));
    significand = { ...value, exponent: value.exponent - magnitudeOf(value) };
  } else if (value.kind === Kind.Infinite) {
    exponent = infinity(false);
  } else if (value.kind === Kind.Zero && status.chip === "387") {
    status.raise(Exception.ZeroDivide);
    exponent = infinity(true);
  }
  stack.setExact(status.top, exponent);
  stack.setExact(Slot.Temporary, significand);
  stack.push(Slot.Temporary);
}
