// A file that is played from guest memory, where the program may overwrite it at any time.
import * as shape from "../../../base/stored/shape.js";
import type { GuestMemory } from "../../types/memory.js";
import { FormatError } from "../../../base/binary.js";

/** Where a file lies in guest memory: its physical address and its size. */
export const guestFileShape = shape.record({ address: shape.count, size: shape.count });
export type GuestFile = shape.Stored<typeof guestFileShape>;

export function fileInMemory(memory: GuestMemory, { address, size }: GuestFile): Uint8Array {
  return memory.ram.subarray(address, address + size);
}

/** Gives undefined for a `FormatError`, after telling its message. */
export function unlessDamaged<Result>(read: () => Result, onDamage?: (complaint: string) => void): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    onDamage?.(error.message);
    return undefined;
  }
}
