import { highWordOf, isNormal, lowWordOf, powerOfTwo, realOfDouble, TWO_TO_32 } from "./double.js";
import { Exception, FpuLayout, Rounding, Tag } from "./layout.js";
import { DOUBLE, EXTENDED, type Fields, INDEFINITE, INTEGER_BIT, pack, type Real, unpack } from "./real.js";
import type { FpuStatus } from "./status.js";

/** Slots 0 to 7 are the physical registers. Two more let every operand be treated as a register. */
export const enum Slot {
  /** A memory operand, or a result on its way to the stack. */
  Temporary = 8,
  /** Stands in for an empty register when stack faults are masked. */
  Indefinite = 9,
  Count = 10,
}

export const enum Image {
  Low,
  High,
  SignAndExponent,
  Words,
}

export const SIGN_BIT = 0x8000;
/** The bits of a 64-bit significand that a double has no room for. */
const EXCESS_BITS = 11;

/** The register stack. */
export class FpuStack {
  readonly values: Float64Array;
  readonly tags: Uint8Array;
  private readonly images: Uint32Array;

  constructor(
    buffer: ArrayBuffer,
    base: number,
    readonly status: FpuStatus,
  ) {
    this.values = new Float64Array(buffer, base + FpuLayout.Values, Slot.Count);
    this.tags = new Uint8Array(buffer, base + FpuLayout.Tags, Slot.Count);
    this.images = new Uint32Array(buffer, base + FpuLayout.Images, Slot.Count * Image.Words);
    this.setExact(Slot.Indefinite, INDEFINITE);
  }

  /** The slot of ST(index). */
  slot(index: number): number {
    return (this.status.top + index) & 7;
  }

  isEmpty(slot: number): boolean {
    return (this.tags[slot] & Tag.Empty) !== 0;
  }

  /** The slot to read ST(index) from. */
  source(index: number): number {
    const slot = this.slot(index);
    if (!this.isEmpty(slot)) return slot;
    this.status.raiseStackFault(false);
    return Slot.Indefinite;
  }

  /** Whether a push would succeed; if not, that is a stack fault. */
  checkRoom(): boolean {
    if (this.isEmpty(this.slot(-1))) return true;
    this.status.raiseStackFault(true);
    return false;
  }

  push(from: number): void {
    this.copy(this.slot(-1), this.checkRoom() ? from : Slot.Indefinite);
    this.status.top--;
  }

  pop(): void {
    this.free(this.status.top);
    this.status.top++;
  }

  free(slot: number): void {
    this.tags[slot] |= Tag.Empty;
  }

  /** FXCH. */
  exchange(index: number): void {
    const other = this.source(index);
    this.copy(Slot.Temporary, this.source(0));
    this.copy(this.slot(0), other);
    this.copy(this.slot(index), Slot.Temporary);
  }

  copy(to: number, from: number): void {
    const tag = this.tags[from] & Tag.Image;
    this.values[to] = this.values[from];
    this.tags[to] = tag;
    if (tag === Tag.Double) return;
    for (let word = 0; word < Image.Words; word++) {
      this.images[to * Image.Words + word] = this.images[from * Image.Words + word];
    }
  }

  /** For a double that is normal or zero. */
  setDouble(slot: number, value: number): void {
    this.values[slot] = value;
    this.tags[slot] = Tag.Double;
  }

  setAnyDouble(slot: number, value: number): void {
    if (value === 0 || isNormal(value)) this.setDouble(slot, value);
    else this.setExact(slot, realOfDouble(value));
  }

  /** Keeps all 80 bits, whatever they mean. */
  setImage(slot: number, low: number, high: number, signAndExponent: number): void {
    const exponent = (signAndExponent & ~SIGN_BIT) - EXTENDED.bias;
    const sign = signAndExponent & SIGN_BIT ? -1 : 1;
    if ((low | high) === 0 && exponent === -EXTENDED.bias) return this.setDouble(slot, sign * 0);
    let value = NaN;
    if (high >>> 31 === 1 && exponent > -DOUBLE.bias && exponent <= DOUBLE.bias) {
      value = sign * ((high >>> 0) * TWO_TO_32 + (low >>> 0)) * 2 ** -63 * powerOfTwo(exponent);
      if (low << (32 - EXCESS_BITS) === 0) return this.setDouble(slot, value);
      // Programs use the x87 for 64-bit integers, whose last bits must take part in arithmetic.
      const longInteger = exponent >= DOUBLE.precision && exponent < EXTENDED.precision;
      if (longInteger || exponent === DOUBLE.bias) value = NaN;
    }
    this.values[slot] = value;
    this.tags[slot] = Tag.Image;
    this.images[slot * Image.Words + Image.Low] = low;
    this.images[slot * Image.Words + Image.High] = high;
    this.images[slot * Image.Words + Image.SignAndExponent] = signAndExponent;
  }

  /** One unsigned word of a register's 80 bits. */
  imageWord(slot: number, word: Image): number {
    if (this.tags[slot] & Tag.Image) return this.images[slot * Image.Words + word];
    const value = this.values[slot];
    const high = highWordOf(value);
    if (word === Image.Low) return (lowWordOf(value) << EXCESS_BITS) >>> 0;
    if (word === Image.High) {
      return value === 0 ? 0 : ((1 << 31) | (high << EXCESS_BITS) | (lowWordOf(value) >>> (32 - EXCESS_BITS))) >>> 0;
    }
    const exponent = value === 0 ? 0 : ((high << 1) >>> 21) - DOUBLE.bias + EXTENDED.bias;
    return (high < 0 ? SIGN_BIT : 0) | exponent;
  }

  fields(slot: number): Fields {
    const signAndExponent = this.imageWord(slot, Image.SignAndExponent);
    return {
      negative: (signAndExponent & SIGN_BIT) !== 0,
      biasedExponent: signAndExponent & ~SIGN_BIT,
      significand: (BigInt(this.imageWord(slot, Image.High)) << 32n) | BigInt(this.imageWord(slot, Image.Low)),
    };
  }

  setFields(slot: number, { negative, biasedExponent, significand }: Fields): void {
    const low = Number(BigInt.asUintN(32, significand));
    this.setImage(slot, low, Number(significand >> 32n), (negative ? SIGN_BIT : 0) | biasedExponent);
  }

  /** For a value that needs no rounding. */
  setExact(slot: number, value: Real): void {
    this.setFields(slot, pack(value, EXTENDED, Rounding.Nearest));
  }

  /** A register's exact value. The 387 refuses the unnormalised numbers that its forerunners accept. */
  exact(slot: number): Real {
    const fields = this.fields(slot);
    if (this.status.chip !== "387" || !isUnnormal(fields)) return unpack(fields, EXTENDED);
    this.status.raise(Exception.Invalid);
    return INDEFINITE;
  }

  /** For each physical register: its three words, then 1 if it is empty. */
  save(): number[][] {
    return Array.from({ length: 8 }, (_, slot) => [
      ...[Image.Low, Image.High, Image.SignAndExponent].map((word) => this.imageWord(slot, word)),
      Number(this.isEmpty(slot)),
    ]);
  }

  restore(registers: number[][]): void {
    registers.forEach(([low, high, signAndExponent, empty], slot) => {
      this.setImage(slot, low, high, signAndExponent);
      if (empty) this.free(slot);
    });
  }
}

export function isUnnormal({ biasedExponent, significand }: Fields): boolean {
  return biasedExponent !== 0 && significand < INTEGER_BIT;
}

export function isDenormal({ biasedExponent, significand }: Fields): boolean {
  return biasedExponent === 0 && significand !== 0n;
}
