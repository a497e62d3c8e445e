// Reading and writing binary data. Numbers are little-endian.
import { decodeCp437, encodeCp437 } from "./cp437.js";
import { RealmodeError } from "./errors.js";
import { signed16 } from "./numbers.js";

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Little-endian. Bytes past the end read as zeros, so a header can be examined before its length is known. */
export function wordAt(bytes: Uint8Array, offset: number): number {
  return bytes[offset] | (bytes[offset + 1] << 8);
}

export function dwordAt(bytes: Uint8Array, offset: number): number {
  return wordAt(bytes, offset) + wordAt(bytes, offset + 2) * 0x10000;
}

/** Whether the bytes at an offset are the character codes of `signature`. */
export function hasSignature(bytes: Uint8Array, signature: string, offset = 0): boolean {
  for (let at = 0; at < signature.length; at++) if (bytes[offset + at] !== signature.charCodeAt(at)) return false;
  return true;
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  if (a.buffer === b.buffer && a.byteOffset === b.byteOffset) return true;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** One character a byte, for searching with strings and regular expressions. */
export function byteString(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

export function bytesOfString(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

/** A file is not what its codec reads. The message goes on from the file's name: "is cut off". */
export class FormatError extends RealmodeError {
  override name = "FormatError";
}

export function check(condition: unknown, complaint: string): asserts condition {
  if (!condition) throw new FormatError(complaint);
}

/** Reads little-endian values in turn, and throws `FormatError` at the end of the file. */
export class ByteReader {
  constructor(
    readonly file: Uint8Array,
    public position = 0,
  ) {}

  get remaining(): number {
    return this.file.length - this.position;
  }

  seek(position: number): this {
    this.position = position;
    return this;
  }

  skip(count: number): this {
    return this.seek(this.position + count);
  }

  u8(): number {
    return this.file[this.advance(1)];
  }

  u16(): number {
    return wordAt(this.file, this.advance(2));
  }

  i16(): number {
    return signed16(this.u16());
  }

  i32(): number {
    return this.u16() | (this.u16() << 16);
  }

  u32(): number {
    return this.i32() >>> 0;
  }

  /** A view, not a copy. */
  bytes(count: number): Uint8Array {
    return this.file.subarray(this.advance(count), this.position);
  }

  text(length: number): string {
    return decodeCp437(this.bytes(length));
  }

  /** Takes a signature, if the file has it here. */
  matches(signature: string): boolean {
    return this.remaining >= signature.length && this.text(signature.length) === signature;
  }

  private advance(count: number): number {
    if (!(count >= 0 && this.position >= 0 && count <= this.remaining)) {
      throw new FormatError(`is cut off after ${this.file.length} bytes`);
    }
    this.position += count;
    return this.position - count;
  }
}

export function u16(...values: number[]): number[] {
  return values.flatMap((value) => [value & 0xff, (value >> 8) & 0xff]);
}

export function u32(...values: number[]): number[] {
  return values.flatMap((value) => u16(value, value >> 16));
}

/** Text is written as CP437. */
export function joinBytes(parts: readonly (ArrayLike<number> | string)[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((size, { length }) => size + length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(typeof part === "string" ? encodeCp437(part) : part, at);
    at += part.length;
  }
  return joined;
}

/** Text behind a byte that gives its length. */
export function counted(text: string): number[] {
  return [text.length, ...encodeCp437(text)];
}
