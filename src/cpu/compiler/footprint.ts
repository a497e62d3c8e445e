import type { Memory } from "../../bus/memory.js";
import type { CachedInstruction } from "../interpreter/cached-instruction.js";
import { guardedLength } from "../interpreter/code-cache.js";

/** The bytes that a region was made from, and where they lie. Nothing has to be decoded to tell whether they are back. */
export class Footprint {
  /** Of each instruction, in ascending order. */
  readonly addresses: Int32Array;
  /** The instructions whose immediate or displacement is read afresh each time, and is no part of the footprint. */
  readonly patched = new Set<number>();

  /** Stretches that do not touch, in ascending order. */
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly bytes: Uint8Array;

  constructor(instructions: Iterable<CachedInstruction>, ram: Uint8Array) {
    const { starts, ends } = this;
    const ordered = [...new Set(instructions)].sort((first, second) => first.address - second.address);
    this.addresses = new Int32Array(ordered.length);
    ordered.forEach((instruction, index) => {
      const { address, isPatched } = instruction;
      const [end, last] = [address + guardedLength(instruction), ends.length - 1];
      this.addresses[index] = address;
      if (isPatched) this.patched.add(address);
      if (last >= 0 && address <= ends[last]) {
        ends[last] = Math.max(ends[last], end);
      } else {
        starts.push(address);
        ends.push(end);
      }
    });
    this.bytes = new Uint8Array(starts.reduce((sum, start, index) => sum + ends[index] - start, 0));
    for (let index = 0, at = 0; index < starts.length; at += ends[index] - starts[index], index++) {
      this.bytes.set(ram.subarray(starts[index], ends[index]), at);
    }
  }

  isIn(ram: Uint8Array): boolean {
    const { starts, ends, bytes } = this;
    for (let index = 0, at = 0; index < starts.length; index++) {
      for (let address = starts[index]; address < ends[index]; address++)
        if (ram[address] !== bytes[at++]) return false;
    }
    return true;
  }

  guard(memory: Memory): void {
    const { starts, ends } = this;
    for (let index = 0; index < starts.length; index++) memory.guardCode(starts[index], ends[index] - starts[index]);
  }

  overlaps(start: number, end: number): boolean {
    const last = lastBelow(this.starts, end);
    return last >= 0 && this.ends[last] > start;
  }

  /** The address of the instruction that holds a byte of the footprint. */
  instructionWith(address: number): number {
    return this.addresses[lastBelow(this.addresses, address + 1)];
  }

  /** The numbers of the pages that it touches. */
  pages(shift: number): number[] {
    const pages = new Set<number>();
    this.starts.forEach((start, index) => {
      for (let page = start >> shift; page << shift < this.ends[index]; page++) pages.add(page);
    });
    return [...pages];
  }
}

/** The index of the last of some ascending numbers that is below a limit, or -1. */
function lastBelow(numbers: ArrayLike<number>, limit: number): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (numbers[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
