// Moves numbers between memory and registers.
import { signed16 } from "../../base/numbers.js";
import {
  doubleOfWords,
  highWordOf,
  isNormal,
  lowWordOf,
  roundToInteger,
  singleOfWord,
  SMALLEST_NORMAL_SINGLE,
  TWO_TO_32,
  wordOfSingle,
} from "./double.js";
import { quieted } from "./exact.js";
import { Exception, Rounding, Tag } from "./layout.js";
import type { FpuOperand } from "./operand.js";
import {
  bitsOfFields,
  DOUBLE,
  fieldsOfBits,
  finite,
  type Format,
  fromInteger,
  Kind,
  pack,
  type Real,
  roundToUnit,
  SINGLE,
  unpack,
} from "./real.js";
import { type FpuStack, Image, isDenormal, SIGN_BIT, Slot } from "./stack.js";

/** The first four are in the order of bits 1 and 2 of the opcode. */
export const enum DataType {
  Single,
  Int32,
  Double,
  Int16,
  Int64,
  Extended,
  Decimal,
}

const SIZES = [4, 4, 8, 2, 8, 10, 10];
const DECIMAL_DIGITS = 18;
const DECIMAL_LIMIT = 10n ** BigInt(DECIMAL_DIGITS);
const DECIMAL_SIGN = 1n << 79n;
const DECIMAL_INDEFINITE = 0xffffc0n << 56n;

function readBits(operand: FpuOperand, size: number): bigint {
  let bits = 0n;
  for (let offset = size - 2; offset >= 0; offset -= 2) bits = (bits << 16n) | BigInt(operand.read16(offset));
  return bits;
}

function writeBits(operand: FpuOperand, size: number, bits: bigint): void {
  for (let offset = 0; offset < size; offset += 2)
    operand.write16(offset, Number((bits >> BigInt(8 * offset)) & 0xffffn));
}

export function readExtended(stack: FpuStack, slot: number, operand: FpuOperand, offset: number): void {
  stack.setImage(slot, operand.read32(offset), operand.read32(offset + 4), operand.read16(offset + 8));
}

export function writeExtended(stack: FpuStack, slot: number, operand: FpuOperand, offset: number): void {
  operand.write32(offset, stack.imageWord(slot, Image.Low));
  operand.write32(offset + 4, stack.imageWord(slot, Image.High));
  operand.write16(offset + 8, stack.imageWord(slot, Image.SignAndExponent));
}

/** Reads a memory operand into `Slot.Temporary`. */
export function fetchOperand(stack: FpuStack, type: DataType, operand: FpuOperand): void {
  operand.check(SIZES[type]);
  const slot = Slot.Temporary;
  switch (type) {
    case DataType.Single: {
      const value = singleOfWord(operand.read32(0));
      return value === 0 || isNormalSingle(value) ? stack.setDouble(slot, value) : fetchSpecial(stack, type, operand);
    }
    case DataType.Double: {
      const value = doubleOfWords(operand.read32(0), operand.read32(4));
      return value === 0 || isNormal(value) ? stack.setDouble(slot, value) : fetchSpecial(stack, type, operand);
    }
    case DataType.Int16:
      return stack.setDouble(slot, signed16(operand.read16(0)));
    case DataType.Int32:
      return stack.setDouble(slot, operand.read32(0) | 0);
    case DataType.Int64: {
      const value = (operand.read32(4) | 0) * TWO_TO_32 + (operand.read32(0) >>> 0);
      if (Number.isSafeInteger(value)) return stack.setDouble(slot, value);
      return stack.setExact(slot, fromInteger(BigInt.asIntN(64, readBits(operand, SIZES[type]))));
    }
    case DataType.Extended:
      return readExtended(stack, slot, operand, 0);
    case DataType.Decimal:
      return stack.setExact(slot, readDecimal(operand));
  }
}

function isNormalSingle(value: number): boolean {
  return Math.abs(value) >= SMALLEST_NORMAL_SINGLE && Number.isFinite(value);
}

function formatOf(type: DataType): Format {
  return type === DataType.Single ? SINGLE : DOUBLE;
}

/** An infinity, a NaN or a denormal. */
function fetchSpecial(stack: FpuStack, type: DataType, operand: FpuOperand): void {
  const fields = fieldsOfBits(readBits(operand, SIZES[type]), formatOf(type));
  if (isDenormal(fields)) stack.status.raise(Exception.Denormal);
  stack.setExact(Slot.Temporary, quieted(stack.status, unpack(fields, formatOf(type))));
}

function readDecimal(operand: FpuOperand): Real {
  const bits = readBits(operand, SIZES[DataType.Decimal]);
  let value = 0n;
  for (let digit = DECIMAL_DIGITS - 1; digit >= 0; digit--) value = 10n * value + ((bits >> BigInt(4 * digit)) & 15n);
  return finite((bits & DECIMAL_SIGN) !== 0n, value, 0);
}

/** Writes ST(0) to memory. */
export function storeTop(stack: FpuStack, type: DataType, operand: FpuOperand): void {
  operand.check(SIZES[type]);
  const source = stack.source(0);
  if (type === DataType.Extended) return writeExtended(stack, source, operand, 0);
  if (stack.tags[source] === Tag.Double && storeDouble(stack, stack.values[source], type, operand)) return;
  const value = stack.exact(source);
  const isFloat = type === DataType.Single || type === DataType.Double;
  writeBits(operand, SIZES[type], isFloat ? floatBits(stack, value, formatOf(type)) : integerBits(stack, value, type));
}

/** The common stores. False if this is not one of them. */
function storeDouble({ status }: FpuStack, value: number, type: DataType, operand: FpuOperand): boolean {
  let stored = value;
  if (type === DataType.Double) {
    operand.write32(0, lowWordOf(value));
    operand.write32(4, highWordOf(value));
  } else if (type === DataType.Single) {
    stored = Math.fround(value);
    if (value !== 0 && !isNormalSingle(stored)) return false;
    if (stored !== value && status.rounding !== Rounding.Nearest) return false;
    operand.write32(0, wordOfSingle(stored));
  } else {
    stored = roundToInteger(value, status.rounding);
    const fits = type === DataType.Int16 ? stored === signed16(stored) : stored === (stored | 0);
    if (!fits || type === DataType.Decimal) return false;
    if (type === DataType.Int16) operand.write16(0, stored & 0xffff);
    else operand.write32(0, stored | 0);
    if (type === DataType.Int64) operand.write32(4, stored >> 31);
  }
  if (stored !== value) status.report(Exception.Precision);
  return true;
}

function floatBits({ status }: FpuStack, value: Real, format: Format): bigint {
  const packed = pack(quieted(status, value), format, status.rounding);
  const outOfRange = packed.exceptions & (Exception.Overflow | Exception.Underflow);
  if (outOfRange & ~status.control) status.raise(outOfRange);
  if (packed.exceptions & Exception.Precision) status.report(packed.exceptions);
  return bitsOfFields(packed, format);
}

function integerBits({ status }: FpuStack, value: Real, type: DataType): bigint {
  const decimal = type === DataType.Decimal;
  const signBit = BigInt(SIGN_BIT) << BigInt(8 * SIZES[type] - 16);
  const limit = decimal ? DECIMAL_LIMIT : signBit + BigInt(value.negative);
  const { units, inexact } = roundToUnit(value, 0, status.rounding);
  if (value.kind === Kind.Infinite || value.kind === Kind.Nan || units >= limit) {
    status.raise(Exception.Invalid);
    return decimal ? DECIMAL_INDEFINITE : signBit;
  }
  if (inexact) status.report(Exception.Precision);
  if (decimal) return BigInt(`0x${units}`) | (value.negative ? DECIMAL_SIGN : 0n);
  return value.negative ? -units : units;
}
