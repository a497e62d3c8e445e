import { encodeCp437 } from "../../base/cp437.js";
import { RealmodeError } from "../../base/errors.js";
import { linearOf, type FarPointer } from "../../bus/address.js";
import type { GuestMemory } from "./memory.js";
import { ADDRESS } from "./guest.js";
import { nothing } from "./numbers.js";
import { definePointer, type PointerType } from "./pointers.js";
import { wrongArgument, type Spelling } from "./type.js";

/** A run of bytes that the caller owns. */
export interface Bytes {
  get(index: number): number;
  set(index: number, value: number): void;
  /** Returns a copy. */
  read(start: number, count: number): Uint8Array;
  write(start: number, values: ArrayLike<number>): void;
}

/** No real-mode buffer is longer. */
const LONGEST_RUN = 0x10_0000;

export function guestBytes(memory: GuestMemory, pointer: FarPointer): Bytes {
  const base = linearOf(pointer);
  const bytes: Bytes = {
    get: (index) => memory.read8(base + index),
    set: (index, value) => memory.write8(base + index, value),
    read: (start, count) => memory.readBytes(base + start, Math.max(0, Math.min(count, LONGEST_RUN))),
    write: (start, values) => memory.writeBytes(base + start, values),
  };
  return Object.assign(bytes, { [ADDRESS]: pointer });
}

function scriptBytes(buffer: Uint8Array, where: string): Bytes {
  const within = (start: number, count: number): number => {
    if (start >= 0 && start + count <= buffer.length) return start;
    throw new RealmodeError(`${where} must hold at least ${start + count} bytes, not ${buffer.length}`);
  };
  return {
    get: (index) => buffer[within(index, 1)],
    set: (index, value) => void (buffer[within(index, 1)] = value),
    read: (start, count) => Uint8Array.from(buffer.subarray(within(start, count), start + Math.max(0, count))),
    write: (start, values) => buffer.set(values, within(start, values.length)),
  };
}

/** A pointer to raw bytes. TypeScript gives a Uint8Array, a far pointer, or a string that is only to be read. */
export function bytes(pointee: Spelling = nothing): PointerType<Bytes, Uint8Array | FarPointer | string> {
  return definePointer<Bytes, Uint8Array | FarPointer | string>({
    pointee,
    pascalParameter: (name) => `var ${name}`,
    at: ({ memory }, pointer) => guestBytes(memory, pointer),
    blank: () => scriptBytes(new Uint8Array(), "a null buffer"),
    accept(given, where, { memory }) {
      if (given instanceof Uint8Array) return scriptBytes(given, where);
      if (typeof given === "string") return scriptBytes(encodeCp437(`${given}\0`), where);
      if (given === given >>> 0) return guestBytes(memory, given);
      throw wrongArgument(where, "a Uint8Array or a far pointer", given);
    },
  });
}
