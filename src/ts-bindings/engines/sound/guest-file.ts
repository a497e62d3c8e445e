// A file that is played from guest memory, where the program may overwrite it at any time.
import type { GuestMemory } from "../../types/memory.js";
import { FormatError } from "../../../base/binary.js";

export interface GuestFile {
  /** Physical. */
  readonly address: number;
  readonly size: number;
}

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
