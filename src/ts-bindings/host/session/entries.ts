// Addresses in ROM that lead to a toolkit's handlers.
import { image } from "../../../../firmware/gate/image.js";
import { offsetOf, segmentOf, type FarPointer } from "../../../bus/address.js";
import type { Memory } from "../../../bus/memory.js";
import type { Cpu } from "../../../cpu/cpu.js";
import { labelOffset, labelPointer } from "../../../services/firmware.js";
import type { SavedEntry, SavedHostCalls } from "../stored/saved.js";

const NEAR_CALL_SIZE = 3;

function entryNumber(memory: Memory, offset: number): number {
  return (offset - labelOffset(memory, image, "entries")) / NEAR_CALL_SIZE;
}

/** The address for a handler, the same each time. With none left it is one that only returns. */
export function entryFor({ entries, sessions }: SavedHostCalls, memory: Memory, wanted: SavedEntry): FarPointer {
  const isWanted = (entry: SavedEntry | null): boolean =>
    entry?.session === wanted.session && entry.handler === wanted.handler && entry.vector === wanted.vector;
  let index = entries.findIndex(isWanted);
  // Those of ended programs are reused last, since a driver may still hold one.
  if (index < 0 && entries.length < entryNumber(memory, labelOffset(memory, image, "entered"))) index = entries.length;
  if (index < 0) index = entries.findIndex((entry) => !sessions.some(({ id }) => id === entry?.session));
  if (index < 0) return labelPointer(memory, image, wanted.vector === null ? "farReturn" : "interruptReturn");
  entries[index] = wanted;
  return labelPointer(memory, image, "entries") + index * NEAR_CALL_SIZE;
}

/** Pops the return address that the entry's near call pushed. */
export function takeEntry({ entries }: SavedHostCalls, memory: Memory, cpu: Cpu): SavedEntry | undefined {
  return entries[entryNumber(memory, cpu.pop16()) - 1] ?? undefined;
}

export function jump(cpu: Cpu, target: FarPointer): void {
  cpu.cs = segmentOf(target);
  cpu.ip = offsetOf(target);
}
